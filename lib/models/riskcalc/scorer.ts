// The three steps of section 2.1 for one horizon: transform, model and map.
import { fitProbit } from '../../numerics/binary-regression.js';
import { InputError } from '../../numerics/errors.js';
import { normalLogCdf, normalQuantile } from '../../numerics/normal.js';
import { findRoot } from '../../numerics/solvers.js';
import { interpolate, mean, type Numbers, standardDeviation } from '../../numerics/statistics.js';
import { type Curve, fitCurve } from './curve.js';
import { describeInput } from './inputs.js';
import type { Columns } from '../../numerics/rows.js';
import { failedBanks, type Training } from './outcomes.js';
import type { Shape } from './shape.js';

/** A curve's probability enters the probit as it is, as in the paper, or through Φ⁻¹, which suits a probit better. */
export type Scale = 'probability' | 'probit';

export interface Input extends Curve {
  name: string;
  /** Of the transformed values. A missing value takes the mean. */
  mean: number;
  deviation: number;
  coefficient: number;
  /** Clustered by bank, and taking the curves as given. */
  standardError?: number;
  /** Rows of the fit without a value. */
  missing: number;
}

export interface Scorer {
  scale: Scale;
  inputs: Input[];
  intercept: number;
  /** From the probit's index to Φ⁻¹ of the sample's default rate. */
  map: { knots: number[]; heights: number[] };
  /** PD = 1 − (1 − sample PD)^multiplier: the paper's product for small PDs, and never above 1. */
  multiplier: number;
  rows: number;
  failures: number;
  /** Inputs that were left out, and why. */
  notes: string[];
}

export interface ScorerOptions {
  scale?: Scale;
  /** Overrides a ratio's shape. The paper's ratios have theirs, and others are 'auto'. */
  shapes?: Readonly<Record<string, Shape>>;
  /** Skipping standard errors saves time in validation. */
  standardErrors?: boolean;
}

const FEWEST_FAILURES = 5;
/** The map rises at least this steeply, so that it never turns a ranking into a tie. */
const LEAST_SLOPE = 0.1;

export function transform(curve: Curve, scale: Scale, values: Numbers, missing = NaN): Float64Array {
  const knots = Float64Array.from(curve.knots);
  const heights = Float64Array.from(curve.probabilities, (p) => (scale === 'probit' ? normalQuantile(p) : p));
  const transformed = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++)
    transformed[row] = Number.isFinite(values[row]) ? interpolate(knots, heights, values[row]) : missing;
  return transformed;
}

function addScaled(total: Float64Array, values: Float64Array, factor: number): void {
  for (let row = 0; row < total.length; row++) total[row] += factor * values[row];
}

/** The probit's linear index. An input without a column is missing in every row. */
export function indexOf({ inputs, intercept, scale }: Scorer, ratios: Columns, count: number): Float64Array {
  const index = new Float64Array(count).fill(intercept);
  for (const input of inputs) {
    const values = ratios[input.name] ?? new Float64Array(count).fill(NaN);
    addScaled(index, transform(input, scale, values, input.mean), input.coefficient);
  }
  return index;
}

/** ln(1 − sample PD). */
function logSurvival({ knots, heights }: Scorer['map'], index: number): number {
  const beyond = Math.min(0, index - knots[0]) + Math.max(0, index - knots[knots.length - 1]);
  return normalLogCdf(-interpolate(knots, heights, index) - LEAST_SLOPE * beyond);
}

export function probabilityAt(scorer: Scorer, index: number, multiplier = scorer.multiplier): number {
  return -Math.expm1(multiplier * logSurvival(scorer.map, index));
}

function fitMap(index: Float64Array, outcomes: Float64Array): Scorer['map'] {
  const { knots, probabilities } = fitCurve(index, outcomes, 'rising');
  const heights = probabilities.map(normalQuantile);
  for (let k = knots.length - 2; k >= 0; k--)
    heights[k] = Math.min(heights[k], heights[k + 1] - LEAST_SLOPE * (knots[k + 1] - knots[k]));
  return { knots, heights };
}

/** The multiplier at which these rows' mean PD is the central tendency. */
export function multiplierFor(map: Scorer['map'], index: Float64Array, centralTendency: number): number {
  const logs = index.map((value) => logSurvival(map, value));
  const excess = (logMultiplier: number): number => {
    const multiplier = Math.exp(logMultiplier);
    let total = 0;
    for (let row = 0; row < logs.length; row++) total -= Math.expm1(multiplier * logs[row]);
    return Math.log(total / logs.length / centralTendency);
  };
  // 1 − e⁻ˣ ≤ x, so the paper's multiplier is a lower bound.
  const least = Math.log(centralTendency / -mean(logs)) - 0.1;
  return Math.exp(findRoot(excess, least, least + 50, 1e-10).x);
}

function fitInput(
  name: string,
  { ratios, outcomes }: Training,
  { scale = 'probit', shapes }: ScorerOptions,
): (Omit<Input, 'coefficient'> & { values: Float64Array }) | string {
  const shape = shapes?.[name] ?? describeInput(name).shape;
  const seen = [0, 0];
  for (let row = 0; row < outcomes.length; row++)
    if (Number.isFinite(ratios[name][row])) seen[outcomes[row]]++;
  if (seen.includes(0)) return `no ${seen[1] === 0 ? 'failure' : 'survivor'} has a value`;
  const curve = fitCurve(ratios[name], outcomes, shape);
  if (curve.knots.length === 1) return 'it does not vary';
  if (Math.max(...curve.probabilities) < 1.000001 * Math.min(...curve.probabilities))
    return `its curve is flat when held to the shape "${shape}"`;
  const values = transform(curve, scale, ratios[name]);
  const missing = outcomes.length - seen[0] - seen[1];
  const centre = mean(missing > 0 ? values.filter((value) => !Number.isNaN(value)) : values);
  for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) values[row] = centre;
  return { name, ...curve, mean: centre, deviation: standardDeviation(values), missing, values };
}

export function fitScorer(
  training: Training,
  names: readonly string[],
  centralTendency: number | 'sample',
  options: ScorerOptions,
): Scorer {
  const { outcomes, bank } = training;
  const failures = failedBanks(training);
  if (failures < FEWEST_FAILURES)
    throw new InputError(
      `A fit needs ${FEWEST_FAILURES} failures, but the ${outcomes.length} statements with a known outcome have ${failures}.`,
    );
  const tried = names.map((name) => fitInput(name, training, options));
  const notes = tried.flatMap((input, i) =>
    typeof input === 'string' ? [`${names[i]} is left out: ${input}.`] : [],
  );
  const usable = tried.filter((input) => typeof input !== 'string');
  if (usable.length === 0) throw new InputError(`No ratio can be used. ${notes.join(' ')}`);

  const { scale = 'probit', standardErrors = true } = options;
  const predictors = Object.fromEntries(usable.map(({ name, values }) => [name, values]));
  const probit = fitProbit(predictors, outcomes, { clusters: standardErrors ? bank : undefined });
  if (!probit.converged) throw new InputError(`The probit did not converge in ${probit.iterations} steps.`);
  const { intercept } = probit.coefficients;
  const index = new Float64Array(outcomes.length).fill(intercept);
  const inputs = usable.map(({ values, ...input }) => {
    const coefficient = probit.coefficients[input.name];
    addScaled(index, values, coefficient);
    return {
      ...input,
      coefficient,
      ...(standardErrors && { standardError: probit.standardErrors[input.name] }),
    };
  });
  const map = fitMap(index, outcomes);
  const multiplier = multiplierFor(
    map,
    index,
    centralTendency === 'sample' ? mean(outcomes) : centralTendency,
  );
  return { scale, inputs, intercept, map, multiplier, rows: outcomes.length, failures, notes };
}

/** Section 3.1: each input's share of the change in PD when it alone moves one standard deviation from its mean. */
export function weightsOf(
  scorer: Scorer,
): { name: string; label: string; category: string; weight: number }[] {
  const centre = scorer.inputs.reduce(
    (total, input) => total + input.coefficient * input.mean,
    scorer.intercept,
  );
  const changes = scorer.inputs.map(({ coefficient, deviation }) =>
    Math.abs(probabilityAt(scorer, centre + coefficient * deviation) - probabilityAt(scorer, centre)),
  );
  const total = changes.reduce((a, b) => a + b);
  return scorer.inputs.map(({ name }, i) => {
    const { label, category } = describeInput(name);
    return { name, label, category, weight: changes[i] / total };
  });
}
