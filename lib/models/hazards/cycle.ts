// The macro estimator on a panel. One bank has too few jumps to show the cycle, so the slopes are pooled over banks.
import { InputError } from '../../numerics/errors.js';
import { type Direction, isJump } from './estimators.js';
import { fitMacroIntensity } from './macro.js';
import type { Panel } from './panel.js';

/** For the slopes, a change of this size is a jump. */
const JUMP_SIZE = 0.1;

/**
 * Gives, for a period, the function Σ slope · variable of a row, or why there is none. The slopes link each period's jumps
 * to the variables of the period before, and use nothing later than the period asked for.
 */
export function cycleOf(
  panel: Panel,
  changes: Float64Array,
  direction: Direction,
): (period: number) => ((row: number) => number) | string {
  const macro = Object.entries(panel.macro ?? {});
  if (macro.length === 0) throw new InputError('The macro estimator needs at least one macro variable.');
  const tallies = new Map<number, { period: number; jumps: number; trials: number; before: number[] }>();
  changes.forEach((change, row) => {
    if (Number.isNaN(change)) return;
    const period = panel.period[row];
    let tally = tallies.get(period);
    if (!tally) {
      const before = macro.map(([, values]) => values[row - 1]);
      if (!before.every(Number.isFinite)) return;
      tallies.set(period, (tally = { period, jumps: 0, trials: 0, before }));
    }
    tally.trials++;
    if (isJump(change, JUMP_SIZE, direction)) tally.jumps++;
  });

  const fitThrough = (last: number): ((row: number) => number) | string => {
    const past = [...tallies.values()].filter(({ period }) => period <= last);
    const variables = Object.fromEntries(
      macro.map(([name], j) => [name, past.map(({ before }) => before[j])]),
    );
    try {
      const { coefficients } = fitMacroIntensity(
        past.map(({ jumps }) => jumps),
        variables,
        past.map(({ trials }) => trials),
      );
      return (row) => macro.reduce((total, [name, values]) => total + coefficients[name] * values[row], 0);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.message.replace(/\.$/, '');
    }
  };
  const fits = new Map<number, ReturnType<typeof fitThrough>>();
  return (period) => {
    const fit = fits.get(period) ?? fitThrough(period);
    fits.set(period, fit);
    return fit;
  };
}
