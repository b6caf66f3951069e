// The "mini-model" of section 2.1.1: one ratio's default rate, as a smooth curve over its ranks.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { check, InputError } from '../../numerics/errors.js';
import { squareMatrix } from '../../numerics/matrix.js';
import { normalCdf } from '../../numerics/normal.js';
import {
  clamp,
  countBelow,
  interpolate,
  linspace,
  logistic,
  type Numbers,
  sum,
} from '../../numerics/statistics.js';
import { constrain, type Shape, SHAPES } from './shape.js';

export interface Curve {
  /** Rising values of the ratio. Beyond the first and last the curve is flat, which tames outliers. */
  knots: number[];
  /** The share of banks below each knot, with ties counted half. */
  percentiles: number[];
  probabilities: number[];
}

/** Knots crowd into the tails, where banks fail: from the 0.1st to the 99.9th percentile. */
const KNOT_SHARES = linspace(-3.1, 3.1, 32).map(normalCdf);
/** Penalties on squared differences of the log-odds from knot to knot. The first keeps the fit finite. */
const SLOPE_PENALTY = 1;
const BEND_PENALTY = 50;

function penaltyMatrix(size: number): number[][] {
  const penalty = squareMatrix(size, () => 0);
  for (const [weight, pattern] of [
    [SLOPE_PENALTY, [-1, 1]],
    [BEND_PENALTY, [1, -2, 1]],
  ] as const) {
    for (let k = 0; k + pattern.length <= size; k++)
      pattern.forEach((a, i) => pattern.forEach((b, j) => (penalty[k + i][k + j] += weight * a * b)));
  }
  return penalty;
}

/** Whittaker's smoother for binomial counts: penalised maximum likelihood, by damped Newton steps. */
function smoothRates(failures: number[], counts: number[]): number[] {
  const penalty = new Matrix(penaltyMatrix(counts.length));
  let logOdds = counts.map(() => Math.log(sum(failures) / (sum(counts) - sum(failures))));
  for (let iteration = 0; iteration < 100; iteration++) {
    const rates = logOdds.map(logistic);
    const pull = penalty.mmul(Matrix.columnVector(logOdds)).to1DArray();
    const gradient = rates.map((p, k) => failures[k] - counts[k] * p - pull[k]);
    const information = Matrix.diag(rates.map((p, k) => counts[k] * p * (1 - p))).add(penalty);
    const step = new CholeskyDecomposition(information).solve(Matrix.columnVector(gradient)).to1DArray();
    const longest = Math.max(...step.map(Math.abs));
    logOdds = logOdds.map((value, k) => value + step[k] / Math.max(1, longest / 1.5));
    if (longest < 1e-7) break;
  }
  return logOdds.map((value) => clamp(logistic(value), 1e-9, 1 - 1e-9));
}

/** Fits the curve to the rows that have both a value and an outcome. It depends on no row's position. */
export function fitCurve(values: Numbers, outcomes: Numbers, shape: Shape = 'auto'): Curve {
  check(SHAPES.includes(shape), 'A shape', `one of ${SHAPES.join(', ')}`, shape);
  check(
    values.length === outcomes.length,
    'The number of values',
    `${outcomes.length}, like the outcomes`,
    values.length,
  );
  const known = new Float64Array(values.length);
  let [size, events] = [0, 0];
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row] + outcomes[row])) continue;
    known[size++] = values[row];
    events += outcomes[row];
  }
  if (events === 0 || events === size)
    throw new InputError(
      `A curve needs both outcomes, but ${events} of ${size} rows with a value are failures.`,
    );
  const ordered = known.subarray(0, size).sort();
  const knots = [...new Set(KNOT_SHARES.map((share) => ordered[Math.floor(share * size)]))];

  // Each row is shared between the knots on either side of it.
  const [counts, failures] = [knots.map(() => 0), knots.map(() => 0)];
  const [typedKnots, places] = [Float64Array.from(knots), Float64Array.from(knots.keys())];
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row] + outcomes[row])) continue;
    const place = interpolate(typedKnots, places, values[row]);
    const below = Math.floor(place);
    const share = place - below;
    counts[below] += 1 - share;
    failures[below] += (1 - share) * outcomes[row];
    if (share === 0) continue;
    counts[below + 1] += share;
    failures[below + 1] += share * outcomes[row];
  }

  const shaped = constrain(smoothRates(failures, counts), counts, shape);
  // A short moving average rounds the corners that the constraint leaves, and keeps the shape.
  const probabilities = shaped.map((p, k) =>
    Math.sqrt(p * Math.sqrt((shaped[k - 1] ?? p) * (shaped[k + 1] ?? p))),
  );
  const percentiles = knots.map((knot) => {
    const below = countBelow(ordered, knot);
    let through = below;
    while (ordered[through] === knot) through++;
    return (below + through) / (2 * size);
  });
  return { knots, percentiles, probabilities: knots.length > 2 ? probabilities : shaped };
}

/** The curve's default rate at each value, and NaN where that is missing. */
export function applyCurve({ knots, probabilities }: Curve, values: Numbers): Float64Array {
  return Float64Array.from(values, (value) =>
    Number.isFinite(value) ? interpolate(knots, probabilities, value) : NaN,
  );
}
