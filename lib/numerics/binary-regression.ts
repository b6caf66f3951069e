// Probit and logit by Newton's method, with errors from the observed information, as Stata gives them.
import { climb, flattestDirection, invert, warmStart } from './binary-climb.js';
import { derivativesAt, type Design, type Link } from './binary-likelihood.js';
import { check, checkInteger, InputError } from './errors.js';
import { squareMatrix } from './matrix.js';
import { normalQuantile } from './normal.js';
import type { Outcomes } from './ranking.js';
import { pickRows } from './rows.js';
import { dot, type Numbers } from './statistics.js';

export interface BinaryFitOptions {
  /** Each row's bank, where banks repeat. Standard errors are then the cluster-robust sandwich. */
  clusters?: ArrayLike<number | string>;
  /** 100 by default. */
  maxIterations?: number;
}

export interface BinaryFit {
  /** By predictor, with the constant as `intercept`. */
  coefficients: Record<string, number>;
  standardErrors: Record<string, number>;
  logLikelihood: number;
  /** Of the intercept alone. */
  nullLogLikelihood: number;
  converged: boolean;
  iterations: number;
  /** Rows used, and those of them with outcome 1. */
  rows: number;
  events: number;
  /** Rows that lack a predictor or the outcome. */
  leftOut: number;
}

/** The rows that have an outcome and every predictor. */
function completeRows(predictors: Record<string, Numbers>, outcomes: Outcomes): Int32Array {
  const missing = new Uint8Array(outcomes.length);
  for (const [name, values] of Object.entries(predictors)) {
    check(name !== 'intercept', 'The name of a predictor', 'other than that of the constant', name);
    check(
      values.length === outcomes.length,
      `The length of ${name}`,
      `${outcomes.length}, like the outcomes`,
      values.length,
    );
    for (let row = 0; row < missing.length; row++) {
      if (Number.isFinite(values[row])) continue;
      check(Number.isNaN(values[row] ?? NaN), `${name} in row ${row + 1}`, 'a finite number', values[row]);
      missing[row] = 1;
    }
  }
  const rows = new Int32Array(missing.length);
  let count = 0;
  for (let row = 0; row < missing.length; row++) {
    const outcome = Number(outcomes[row] ?? NaN);
    if (missing[row] || Number.isNaN(outcome)) continue;
    if (outcome !== 0 && outcome !== 1) check(false, `The outcome in row ${row + 1}`, '0 or 1', outcome);
    rows[count++] = row;
  }
  return rows.subarray(0, count);
}

function separation(names: string[]): InputError {
  const subject = names.length === 1 ? `${names[0]} separates` : `${names.join(', ')} together separate`;
  return new InputError(
    `No finite estimate: ${subject} the two outcomes, so a larger coefficient always fits better. Leave a predictor out or add rows.`,
  );
}

/** A column's mean and standard deviation. It must vary, and must not separate the outcomes by itself. */
function describe(name: string, column: Float64Array, signs: Int8Array): [number, number] {
  let leastOther = Infinity;
  let mostOther = -Infinity;
  let leastEvent = Infinity;
  let mostEvent = -Infinity;
  let total = 0;
  let squares = 0;
  const origin = column[0];
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    if (signs[row] > 0) {
      if (value < leastEvent) leastEvent = value;
      if (value > mostEvent) mostEvent = value;
    } else {
      if (value < leastOther) leastOther = value;
      if (value > mostOther) mostOther = value;
    }
    total += value - origin;
    squares += (value - origin) * (value - origin);
  }
  if (squares === 0)
    throw new InputError(`${name} is constant, and so collinear with the intercept. Leave it out.`);
  if (mostOther <= leastEvent || mostEvent <= leastOther) throw separation([name]);
  const shift = total / column.length;
  return [column[0] + shift, Math.sqrt(squares / column.length - shift * shift)];
}

/** Tells collinear predictors, which leave the likelihood flat everywhere, from separating ones. */
function explainRunaway(design: Design, names: string[], runaway: number[]): InputError {
  const involved = ([, ...slopes]: number[]): string[] =>
    names.filter((_, j) => Math.abs(slopes[j]) > 1e-3 * Math.hypot(...slopes));
  const { information } = derivativesAt(
    design,
    runaway.map(() => 0),
  );
  if (invert(information)) return separation(involved(runaway));
  const collinear = involved(flattestDirection(information)).join(', ');
  return new InputError(
    `${collinear} are collinear: one is a linear function of the rest. Leave one of them out.`,
  );
}

/** G/(G − 1) · V (Σ s s′) V, where s sums the scores of one of the G clusters. */
function sandwich(
  design: Design,
  beta: number[],
  inverse: number[][],
  clusterOf: (row: number) => number | string,
): number[][] {
  const slopes = new Float64Array(design.signs.length);
  derivativesAt(design, beta, slopes);
  const scores = new Map<number | string, Float64Array>();
  slopes.forEach((slope, row) => {
    let score = scores.get(clusterOf(row));
    if (!score) scores.set(clusterOf(row), (score = new Float64Array(beta.length)));
    score[0] += slope;
    for (let j = 1; j < beta.length; j++)
      score[j] += (slope * (design.columns[j - 1][row] - design.centres[j - 1])) / design.scales[j - 1];
  });
  const influences = inverse.map((row) => Float64Array.from(scores.values(), (score) => dot(row, score)));
  return squareMatrix(
    beta.length,
    (j, k) => (dot(influences[j], influences[k]) * scores.size) / (scores.size - 1),
  );
}

function fitBinary(
  link: Link,
  predictors: Record<string, Numbers>,
  outcomes: Outcomes,
  options: BinaryFitOptions,
): BinaryFit {
  const { clusters, maxIterations = 100 } = options;
  checkInteger('maxIterations', maxIterations, 1);
  if (clusters)
    check(
      clusters.length === outcomes.length,
      'The number of clusters',
      `${outcomes.length}, like the outcomes`,
      clusters.length,
    );
  const used = completeRows(predictors, outcomes);
  const [rows, leftOut] = [used.length, outcomes.length - used.length];
  const signs = new Int8Array(rows);
  let events = 0;
  for (let i = 0; i < rows; i++) {
    signs[i] = Number(outcomes[used[i]]) ? 1 : -1;
    if (signs[i] > 0) events++;
  }
  if (events === 0 || events === rows)
    throw new InputError(
      `No finite estimate: a ${link} needs both outcomes, but ${events} of ${rows} complete rows have outcome 1.`,
    );

  const names = Object.keys(predictors);
  const columns = Object.values(predictors).map((values) =>
    leftOut === 0 && values instanceof Float64Array ? values : pickRows(values, used),
  );
  const moments = columns.map((column, j) => describe(names[j], column, signs));
  const [centres, scales] = [0, 1].map((k) => moments.map((pair) => pair[k]));
  const design: Design = { link, columns, centres, scales, signs };
  const rate = events / rows;
  const cold = [
    link === 'probit' ? normalQuantile(rate) : Math.log(rate / (1 - rate)),
    ...names.map(() => 0),
  ];
  const start = warmStart(design, events, cold);
  let top = climb(design, start, maxIterations);
  if (!top.converged && start !== cold) top = climb(design, cold, maxIterations);
  const inverse = invert(top.information);
  if (top.runaway || !inverse) throw explainRunaway(design, names, top.runaway ?? top.beta);

  const covariance = clusters ? sandwich(design, top.beta, inverse, (row) => clusters[used[row]]) : inverse;
  // Each coefficient in the user's units is a linear function of the standardised ones.
  const loadings = [
    [1, ...centres.map((centre, j) => -centre / scales[j])],
    ...scales.map((scale, j) => cold.map((_, k) => (k === j + 1 ? 1 / scale : 0))),
  ];
  const named = (value: (loading: number[]) => number): Record<string, number> =>
    Object.fromEntries(['intercept', ...names].map((name, j) => [name, value(loadings[j])]));
  return {
    coefficients: named((loading) => dot(loading, top.beta)),
    standardErrors: named((loading) =>
      Math.sqrt(
        dot(
          loading,
          covariance.map((row) => dot(row, loading)),
        ),
      ),
    ),
    logLikelihood: top.logLikelihood,
    nullLogLikelihood: events * Math.log(rate) + (rows - events) * Math.log1p(-rate),
    converged: top.converged,
    iterations: top.iterations,
    rows,
    events,
    leftOut,
  };
}

/** P(outcome = 1) = Φ(intercept + Σ coefficient · predictor), by maximum likelihood. */
export function fitProbit(
  predictors: Record<string, Numbers>,
  outcomes: Outcomes,
  options: BinaryFitOptions = {},
): BinaryFit {
  return fitBinary('probit', predictors, outcomes, options);
}

/** The same with the logistic function in place of Φ. */
export function fitLogit(
  predictors: Record<string, Numbers>,
  outcomes: Outcomes,
  options: BinaryFitOptions = {},
): BinaryFit {
  return fitBinary('logit', predictors, outcomes, options);
}
