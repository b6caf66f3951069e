// Ψ for each report, from that bank's own past.
import {
  check,
  checkInteger,
  checkNonNegative,
  checkOpenFraction,
  checkPositive,
  InputError,
} from '../../numerics/errors.js';
import { DEFAULT_SEED, Random } from '../../numerics/random.js';
import { jumpHazard } from './competing-risks.js';
import { cycleOf } from './cycle.js';
import {
  countedIntensity,
  type Direction,
  FEWEST_CHANGES,
  fittedIntensity,
  simulatedIntensity,
} from './estimators.js';
import { FEWEST_RETURNS, fitJumpDiffusion, type JumpFit } from './jump-diffusion.js';
import { changesOf, checkPanel, distanceToFailure, MINIMUM_RATIO, type Panel } from './panel.js';

export const ESTIMATORS = ['counting', 'likelihood', 'simulation', 'macro'] as const;
export type Estimator = (typeof ESTIMATORS)[number];

/** The paper's unit of time, in days. */
const UNIT = 10;

export interface ScoreOptions {
  estimator?: Estimator;
  /** How many reports back to look for changes: 12 by default, and 40 where a jump-diffusion is fitted. */
  window?: number;
  /** Of `failure`, in units of ten days: 1 by default. */
  horizon?: number;
  minimumRatio?: number;
  direction?: Direction;
  /** λ per ten days of an exposed source that shows no jump: the paper's 0.001 by default. */
  nominalIntensity?: number;
  /** λ of a hedged source: 0 by default. The paper's tables use the nominal one here too. */
  hedgedIntensity?: number;
  /** Of the simulation estimator. */
  draws?: number;
  seed?: number;
  /** Scores only these rows, which saves time. */
  rows?: Iterable<number>;
  /** Keeps fitted processes, for a later call on the same panel. */
  fits?: Map<string, JumpFit>;
}

/** One entry for each row of the panel. Numbers are NaN where `status` gives a reason. */
export interface Scores {
  /** Per ten days. */
  psi: Float64Array;
  /** β over the horizon. It is 1 for a bank that is already under the minimum. */
  failure: Float64Array;
  /** δ for each source. */
  hazards: Record<string, Float64Array>;
  /** 1 where a source is exposed: at least as large as the distance to failure. */
  exposed: Record<string, Uint8Array>;
  status: string[];
}

/** Gives a source's intensity per period in a row, for changes of at least `threshold`, or why there is none. */
function estimatorFor(
  panel: Panel,
  source: string,
  options: ScoreOptions,
): (row: number, threshold: number) => number | string {
  const { estimator = 'counting', direction = 'both', draws, seed = DEFAULT_SEED, fits } = options;
  const isFitted = estimator === 'likelihood' || estimator === 'simulation';
  const { window = isFitted ? 40 : 12 } = options;
  const fewest = isFitted ? FEWEST_RETURNS : FEWEST_CHANGES;
  checkInteger(`The window of the ${estimator} estimator`, window, fewest);
  const changes = changesOf(panel, panel.exposures[source]);
  const cycle = estimator === 'macro' ? cycleOf(panel, changes, direction) : undefined;
  const shortfalls = Array.from(
    { length: fewest },
    (_, count) => `too short: ${source} has ${count} of ${fewest} past changes`,
  );

  return (row, threshold) => {
    const past: number[] = [];
    const pastRows: number[] = [];
    for (
      let other = row;
      other > row - window && other >= 0 && panel.bank[other] === panel.bank[row];
      other--
    ) {
      // A fall to nothing has no log.
      if (!(isFitted ? changes[other] > -1 : changes[other] >= -1)) continue;
      past.push(changes[other]);
      if (cycle) pastRows.push(other);
    }
    if (past.length < fewest) return shortfalls[past.length];
    if (!isFitted || past.every((change) => Math.abs(change - past[0]) < 1e-9)) {
      const counted = countedIntensity(past, threshold, direction);
      if (!cycle) return counted;
      const effect = cycle(panel.period[row]);
      if (typeof effect === 'string') return counted === 0 ? 0 : `${source}: ${effect}`;
      // The count is rescaled from the economy of its window to today's.
      const relative =
        pastRows.reduce((total, other) => total + Math.exp(effect(other - 1) - effect(row)), 0) / past.length;
      return Number.isFinite(relative) ? counted / relative : 'a macro variable is missing';
    }
    const key = `${source} ${window} ${row}`;
    const process = fits?.get(key) ?? fitJumpDiffusion(past.map(Math.log1p));
    fits?.set(key, process);
    // Common random numbers: a bank's result does not depend on its place in the panel.
    return estimator === 'likelihood'
      ? fittedIntensity(process, threshold, direction)
      : simulatedIntensity(process, threshold, new Random(seed), { draws, direction });
  };
}

export function score(panel: Panel, options: ScoreOptions = {}): Scores {
  const { estimator = 'counting', horizon = 1, minimumRatio = MINIMUM_RATIO, direction = 'both' } = options;
  const { nominalIntensity = 0.001, hedgedIntensity = 0 } = options;
  const { daysPerPeriod = 91.25, bank, exposures } = panel;
  checkPanel(panel);
  check(ESTIMATORS.includes(estimator), 'estimator', `one of ${ESTIMATORS.join(', ')}`, estimator);
  check(direction === 'both' || direction === 'falls', 'direction', 'both or falls', direction);
  checkOpenFraction('minimumRatio', minimumRatio);
  checkPositive('daysPerPeriod', daysPerPeriod);
  for (const [name, value] of Object.entries({ horizon, nominalIntensity, hedgedIntensity }))
    checkNonNegative(name, value);
  const sources = Object.keys(exposures);
  if (sources.length === 0) throw new InputError('The panel has no exposure.');

  const blank = (): Float64Array => new Float64Array(bank.length).fill(NaN);
  const [psi, failure, hazards] = [blank(), blank(), sources.map(blank)];
  const exposed = sources.map(() => new Uint8Array(bank.length));
  const estimators = sources.map((source) => estimatorFor(panel, source, options));
  const columns = Object.values(exposures);
  const scoreRow = (row: number): string => {
    const distance = distanceToFailure(panel, row, minimumRatio);
    if (!Number.isFinite(distance)) return 'it needs capital, and risk-weighted assets above zero';
    let [total, problem] = [0, ''];
    for (let k = 0; k < sources.length; k++) {
      const exposure = columns[k][row];
      exposed[k][row] = Number(exposure > 0 && exposure >= distance);
      const found = exposed[k][row] ? estimators[k](row, Math.max(0, distance) / exposure) : 0;
      if (!(exposure >= 0)) problem ||= `${sources[k]} is missing or negative`;
      else if (typeof found === 'string') problem ||= found;
      else {
        const intensity = exposed[k][row]
          ? Math.max(nominalIntensity, (found * UNIT) / daysPerPeriod)
          : hedgedIntensity;
        total += hazards[k][row] = jumpHazard(intensity);
      }
    }
    if (!problem) [psi[row], failure[row]] = [total, -Math.expm1(-total * horizon)];
    if (distance >= 0) return problem || 'ok';
    failure[row] = 1;
    return 'already under the minimum';
  };
  const status = new Array<string>(bank.length).fill('not asked for');
  for (const row of options.rows ?? status.keys()) {
    checkInteger('A row', row, 0, bank.length - 1);
    status[row] = scoreRow(row);
  }
  const bySource = <Value>(values: Value[]): Record<string, Value> =>
    Object.fromEntries(sources.map((source, k) => [source, values[k]]));
  return { psi, failure, hazards: bySource(hazards), exposed: bySource(exposed), status };
}
