// The inner loop of a probit or logit: one pass over the rows for the likelihood and its two derivatives.
import { normalLogCdf, normalLogPdf, normalCdf, normalPdf } from './normal.js';

export type Link = 'probit' | 'logit';

/** Complete rows. Predictors are standardised as they are read, so that no result depends on their units. */
export interface Design {
  link: Link;
  columns: Float64Array[];
  centres: number[];
  scales: number[];
  /** 1 for an event and −1 otherwise. */
  signs: Int8Array;
  /** How many rows each row stands for, where that is not one. */
  weights?: Float64Array;
}

export interface Derivatives {
  logLikelihood: number;
  /** The intercept comes first. */
  gradient: number[];
  /** The negative Hessian. */
  information: number[][];
}

/** Rows are taken in blocks that fit the processor's cache. */
const BLOCK = 256;

/** Adds Σ w·a·b for four columns b at once, which reads w and a a quarter as often. */
function addProducts(block: Float64Array, weights: Float64Array, count: number, totals: number[][]): void {
  for (let j = 0; j < totals.length; j++) {
    const row = totals[j];
    const a = j * BLOCK;
    for (let k = 0; k <= j; k += 4) {
      const b = k * BLOCK;
      let first = 0;
      let second = 0;
      let third = 0;
      let fourth = 0;
      for (let i = 0; i < count; i++) {
        const term = weights[i] * block[a + i];
        first += term * block[b + i];
        second += term * block[b + BLOCK + i];
        third += term * block[b + 2 * BLOCK + i];
        fourth += term * block[b + 3 * BLOCK + i];
      }
      row[k] += first;
      row[k + 1] += second;
      row[k + 2] += third;
      row[k + 3] += fourth;
    }
  }
}

/** Fills `block` with standardised rows, and `index` with their linear predictor. */
function readBlock(
  design: Design,
  beta: number[],
  from: number,
  count: number,
  block: Float64Array,
  index: Float64Array,
): void {
  index.fill(beta[0]);
  for (let j = 1; j < beta.length; j++) {
    const column = design.columns[j - 1];
    const centre = design.centres[j - 1];
    const shrink = 1 / design.scales[j - 1];
    const slope = beta[j];
    for (let i = 0; i < count; i++) {
      const value = (column[from + i] - centre) * shrink;
      block[j * BLOCK + i] = value;
      index[i] += slope * value;
    }
  }
}

/** Turns each linear predictor into the slope and curvature of its row's log-likelihood, and sums the latter. */
function differentiate(
  design: Design,
  from: number,
  count: number,
  slopes: Float64Array,
  curvatures: Float64Array,
): number {
  const { signs, weights } = design;
  const probit = design.link === 'probit';
  let total = 0;
  for (let i = 0; i < count; i++) {
    const sign = signs[from + i];
    const weight = weights ? weights[from + i] : 1;
    const margin = sign * slopes[i];
    let slope: number;
    if (!probit) {
      const odds = Math.exp(-Math.abs(margin));
      total += weight * (Math.min(margin, 0) - Math.log1p(odds));
      slope = (margin > 0 ? odds : 1) / (1 + odds);
      curvatures[i] = (weight * odds) / ((1 + odds) * (1 + odds));
    } else {
      if (margin > 0) {
        const tail = normalCdf(-margin);
        total += weight * Math.log1p(-tail);
        slope = normalPdf(margin) / (1 - tail);
      } else {
        const logCdf = normalLogCdf(margin);
        total += weight * logCdf;
        slope = Math.exp(normalLogPdf(margin) - logCdf);
      }
      curvatures[i] = weight * slope * (slope + margin);
    }
    slopes[i] = weight * sign * slope;
  }
  return total;
}

function addGradient(block: Float64Array, slopes: Float64Array, count: number, gradient: number[]): void {
  for (let j = 0; j < gradient.length; j++) {
    let total = 0;
    for (let i = 0; i < count; i++) total += slopes[i] * block[j * BLOCK + i];
    gradient[j] += total;
  }
}

/** The derivatives at `beta`. `rowSlopes` receives each row's derivative by its linear predictor. */
export function derivativesAt(design: Design, beta: number[], rowSlopes?: Float64Array): Derivatives {
  const block = new Float64Array((beta.length + 3) * BLOCK).fill(1, 0, BLOCK);
  const slopes = new Float64Array(BLOCK);
  const curvatures = new Float64Array(BLOCK);
  const gradient = beta.map(() => 0);
  const lower = beta.map(() => new Array<number>(beta.length + 3).fill(0));
  let logLikelihood = 0;
  for (let from = 0; from < design.signs.length; from += BLOCK) {
    const count = Math.min(BLOCK, design.signs.length - from);
    readBlock(design, beta, from, count, block, slopes);
    logLikelihood += differentiate(design, from, count, slopes, curvatures);
    addGradient(block, slopes, count, gradient);
    addProducts(block, curvatures, count, lower);
    rowSlopes?.set(slopes.subarray(0, count), from);
  }
  const information = beta.map((_, j) => beta.map((_, k) => lower[Math.max(j, k)][Math.min(j, k)]));
  return { logLikelihood, gradient, information };
}

/** Whether moving along `direction` fits some row better and none worse, so that the likelihood has no peak. */
export function separates({ columns, centres, scales, signs }: Design, direction: number[]): boolean {
  const slack = 1e-7 * Math.hypot(...direction);
  let gains = false;
  for (let row = 0; row < signs.length; row++) {
    let index = direction[0];
    for (let j = 0; j < columns.length; j++)
      index += (direction[j + 1] * (columns[j][row] - centres[j])) / scales[j];
    if (signs[row] * index < -slack) return false;
    gains ||= signs[row] * index > slack;
  }
  return gains;
}
