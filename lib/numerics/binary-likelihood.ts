// The inner loop of a probit or logit: one pass over the rows for the likelihood and its two derivatives.
import { squareMatrix } from './matrix.js';
import { millsRatio, normalLogCdf, normalLogPdf, normalPdf } from './normal.js';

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
  const sums = [s00, s01, s02, s10, s11, s12, s20, s21, s22];
  for (let a = 0; a < 3; a++) for (let b = 0; b < 3; b++) totals[j + a][k + b] += sums[3 * a + b];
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
  // Two columns at a time halves the traffic to `index`. An odd one out is read twice, and counted once.
  for (let j = 1; j < beta.length; j += 2) {
    const k = Math.min(j + 1, beta.length - 1);
    const [first, second] = [design.columns[j - 1], design.columns[k - 1]];
    const firstCentre = design.centres[j - 1];
    const secondCentre = design.centres[k - 1];
    const firstShrink = 1 / design.scales[j - 1];
    const secondShrink = 1 / design.scales[k - 1];
    const firstSlope = beta[j];
    const secondSlope = k > j ? beta[k] : 0;
    for (let i = 0; i < count; i++) {
      const one = (first[from + i] - firstCentre) * firstShrink;
      const other = (second[from + i] - secondCentre) * secondShrink;
      block[j * BLOCK + i] = one;
      block[k * BLOCK + i] = other;
      index[i] += firstSlope * one + secondSlope * other;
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
        const density = normalPdf(margin);
        const tail = density * millsRatio(margin);
        // Most rows have a tiny tail, where five terms of the series for ln(1 − tail) are exact.
        total +=
          weight *
          (tail < 1e-3
            ? -tail * (1 + tail * (1 / 2 + tail * (1 / 3 + tail * (1 / 4 + tail / 5))))
            : Math.log1p(-tail));
        slope = density / (1 - tail);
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

/** Three columns at a time, so that no sum waits for the one before. */
function addGradient(block: Float64Array, slopes: Float64Array, count: number, gradient: Float64Array): void {
  for (let j = 0; j + 2 < gradient.length; j += 3) {
    let first = 0;
    let second = 0;
    let third = 0;
    for (let i = 0, at = j * BLOCK; i < count; i++, at++) {
      first += slopes[i] * block[at];
      second += slopes[i] * block[at + BLOCK];
      third += slopes[i] * block[at + 2 * BLOCK];
    }
    gradient[j] += first;
    gradient[j + 1] += second;
    gradient[j + 2] += third;
  }
}

/** The derivatives at `beta`. `rowSlopes` receives each row's by its linear predictor. */
export function derivativesAt(design: Design, beta: number[], rowSlopes?: Float64Array): Derivatives {
  const block = new Float64Array((beta.length + 2) * BLOCK).fill(1, 0, BLOCK);
  const slopes = new Float64Array(BLOCK);
  const curvatures = new Float64Array(BLOCK);
  const gradient = new Float64Array(beta.length + 2);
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
  return { logLikelihood, gradient: beta.map((_, j) => gradient[j]), information };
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
