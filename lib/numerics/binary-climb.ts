// Newton's method on a probit's or logit's likelihood.
import { CholeskyDecomposition, Matrix as DenseMatrix } from 'ml-matrix';
import { type Derivatives, derivativesAt, type Design, separates } from './binary-likelihood.js';
import { symmetricEigen } from './matrix.js';
import { pickRows } from './rows.js';
import { dot } from './statistics.js';

interface Climb extends Derivatives {
  beta: number[];
  iterations: number;
  converged: boolean;
  /** A direction in which the likelihood is flat or rises for ever. */
  runaway?: number[];
}

/** The inverse, or nothing where rounding would swamp it. */
export function invert(information: number[][]): number[][] | undefined {
  const factor = new CholeskyDecomposition(new DenseMatrix(information));
  const pivots = factor.lowerTriangularMatrix.diagonal();
  if (!pivots.every((pivot, j) => pivot * pivot > 1e-12 * information[j][j])) return undefined;
  return factor.solve(DenseMatrix.eye(information.length)).to2DArray();
}

export function flattestDirection(information: number[][]): number[] {
  return symmetricEigen(information).vectors[information.length - 1];
}

export function climb(design: Design, start: number[], maxIterations: number): Climb {
  let beta = start;
  let here = derivativesAt(design, beta);
  for (let iterations = 0; ; iterations++) {
    const stop = { ...here, beta, iterations, converged: false };
    const inverse = invert(here.information);
    if (!inverse) return { ...stop, runaway: flattestDirection(here.information) };
    const step = inverse.map((row) => dot(row, here.gradient));
    const moved = (length: number): number[] => beta.map((value, j) => value + length * step[j]);
    // Twice the gain that the step promises, and its squared length in standard errors.
    const decrement = dot(step, here.gradient);
    // On a large sample another pass would be slow, and would change only the standard errors' fifth digit.
    const isSettled = design.signs.length > 10_000 && decrement < 1e-4 && Math.hypot(...step) < 1e-4;
    if (isSettled || (decrement < 1e-12 && Math.hypot(...step) < 1e-4))
      return { ...stop, beta: moved(1), logLikelihood: here.logLikelihood + decrement / 2, converged: true };
    const runaway = [beta, step].find((direction) => decrement < 1e-6 && separates(design, direction));
    if (runaway || iterations === maxIterations) return { ...stop, runaway };
    if (decrement < 1e-20) return { ...stop, runaway: step };
    const floor = here.logLikelihood - 1e-10 * Math.abs(here.logLikelihood);
    let length = 1;
    let next = derivativesAt(design, moved(length));
    while (!(next.logLikelihood >= floor) && length > 1e-9)
      next = derivativesAt(design, moved((length /= 2)));
    [beta, here] = [moved(length), next];
  }
}

/** Of each stratum of rows, one in `strides[stratum]`, weighted to stand for the rest. */
function subsample(design: Design, strata: Uint8Array, strides: number[]): Design {
  const waits = new Int32Array(strides.length);
  const picked = new Int32Array(strata.length);
  let count = 0;
  for (let row = 0; row < strata.length; row++) {
    if (waits[strata[row]]-- > 0) continue;
    waits[strata[row]] = strides[strata[row]] - 1;
    picked[count++] = row;
  }
  const rows = picked.subarray(0, count);
  return {
    ...design,
    columns: design.columns.map((column) => pickRows(column, rows)),
    signs: new Int8Array(count).map((_, i) => design.signs[rows[i]]),
    weights: new Float64Array(count).map((_, i) => strides[strata[rows[i]]]),
  };
}

/** How surely `beta` predicts each row's outcome, from 0 to 3. A sure row tells little about the coefficients. */
function sureness({ link, columns, centres, scales, signs }: Design, beta: number[]): Uint8Array {
  const slopes = scales.map((scale, j) => beta[j + 1] / scale);
  const index = new Float64Array(signs.length).fill(beta[0] - dot(slopes, centres));
  columns.forEach((column, j) => {
    const slope = slopes[j];
    for (let row = 0; row < index.length; row++) index[row] += slope * column[row];
  });
  const [fair, good, sure] = link === 'probit' ? [1.8, 2.4, 3] : [3.3, 4.8, 6.6];
  const strata = new Uint8Array(signs.length);
  for (let row = 0; row < index.length; row++) {
    const margin = signs[row] * index[row];
    strata[row] = Number(margin > fair) + Number(margin > good) + Number(margin > sure);
  }
  return strata;
}

/**
 * On a large sample, a start that leaves about two passes over all the rows. A few thousand rows of each outcome give a
 * rough fit, and the rows that it finds most telling give a close one.
 */
export function warmStart(design: Design, events: number, cold: number[]): number[] {
  const { signs } = design;
  const strides = [signs.length - events, events].map((count) =>
    Math.ceil(count / Math.max(2000, signs.length / 64)),
  );
  if (Math.max(...strides) < 10) return cold;
  const isEvent = new Uint8Array(signs.length);
  for (let row = 0; row < signs.length; row++) isEvent[row] = (signs[row] + 1) >> 1;
  const rough = climb(subsample(design, isEvent, strides), cold, 15);
  if (!rough.converged) return cold;
  const close = climb(subsample(design, sureness(design, rough.beta), [1, 4, 16, 64]), rough.beta, 15);
  return close.converged ? close.beta : rough.beta;
}
