// The inner loop of a probit or logit: one pass over the rows for the likelihood and its two derivatives.
import { squareMatrix } from './matrix.js';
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

/** Rows are taken in blocks that fit the processor's cache. A power of two would make their columns collide in it. */
const BLOCK = 264;

/** Adds Σ w·a·b for three columns a and three columns b, from `j` and from `k`, which reads each a third as often. */
function addTile(
  block: Float64Array,
  weights: Float64Array,
  count: number,
  totals: number[][],
  j: number,
  k: number,
): void {
  // prettier-ignore
  let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
  for (let i = 0, a = j * BLOCK, b = k * BLOCK; i < count; i++, a++, b++) {
    const b0 = weights[i] * block[b];
    const b1 = weights[i] * block[b + BLOCK];
    const b2 = weights[i] * block[b + 2 * BLOCK];
    let value = block[a];
    s00 += value * b0;
    s01 += value * b1;
    s02 += value * b2;
    value = block[a + BLOCK];
    s10 += value * b0;
    s11 += value * b1;
    s12 += value * b2;
    value = block[a + 2 * BLOCK];
    s20 += value * b0;
    s21 += value * b1;
    s22 += value * b2;
  }
  [s00, s01, s02, s10, s11, s12, s20, s21, s22].forEach(
    (sum, n) => (totals[j + Math.floor(n / 3)][k + (n % 3)] += sum),
  );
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
  const block = new Float64Array((beta.length + 2) * BLOCK).fill(1, 0, BLOCK);
  const slopes = new Float64Array(BLOCK);
  const curvatures = new Float64Array(BLOCK);
  const gradient = beta.map(() => 0);
  const lower = squareMatrix(beta.length + 2, () => 0);
  let logLikelihood = 0;
  for (let from = 0; from < design.signs.length; from += BLOCK) {
    const count = Math.min(BLOCK, design.signs.length - from);
    readBlock(design, beta, from, count, block, slopes);
    logLikelihood += differentiate(design, from, count, slopes, curvatures);
    addGradient(block, slopes, count, gradient);
    for (let j = 0; j < beta.length; j += 3)
      for (let k = 0; k <= j; k += 3) addTile(block, curvatures, count, lower, j, k);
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
