// Failure times by the two methods of the appendix. Both visit every bank in every quarter.
import type { Random } from '../../numerics/random.js';
import { type Bank, CERTAIN, logOddsOf, shiftOf, type State } from './bank.js';
import { INDEX_COUNT, REGIONS } from './economy.js';
import type { Path } from './path.js';

/** Draws one path's failures, and reports each with its time in quarters. */
export type FailureSampler = (path: Path, random: Random, onFailure: (bank: number, time: number) => void) => void;

/** Writes the state that a bank sees at the start of a quarter into `state`. */
export function readState(path: Path, { region = 1, moneyCenter }: Bank, quarter: number, state: State): State {
  const at = quarter * INDEX_COUNT;
  state.house = path.logIndices[at + region - 1];
  state.stock = path.logIndices[at + (moneyCenter ? 2 * REGIONS : REGIONS + region - 1)];
  state.short = path.short[quarter] - path.short[0];
  state.long = path.long[quarter] - path.long[0];
  return state;
}

export function newState(): State {
  return { stock: NaN, house: NaN, short: NaN, long: NaN };
}

/** A quarter's integrated intensity, −ln(1 − p). The appendix takes it as p, which is the same only while p is small. */
export function hazardOf(logOdds: number): number {
  return Math.log1p(Math.exp(Math.min(CERTAIN, logOdds)));
}

/** A coin for each quarter, and then a uniform time within it. */
export function bernoulliSampler(banks: readonly Bank[], kappa: number): FailureSampler {
  const state = newState();
  return (path, random, onFailure) =>
    banks.forEach((bank, place) => {
      const start = logOddsOf(bank.pd);
      for (let quarter = 0; quarter < path.quarters; quarter++) {
        const hazard = kappa * hazardOf(start + shiftOf(bank.pdSlopes, readState(path, bank, quarter, state)));
        if (random.uniform() < -Math.expm1(-hazard)) return onFailure(place, quarter + random.uniform());
      }
    });
}

/** Eq. 20: one exponential draw a bank, which fails when its summed intensity gets there. */
export function inversionSampler(banks: readonly Bank[], kappa: number): FailureSampler {
  const state = newState();
  return (path, random, onFailure) =>
    banks.forEach((bank, place) => {
      const start = logOddsOf(bank.pd);
      let remaining = random.exponential();
      for (let quarter = 0; quarter < path.quarters; quarter++) {
        const hazard = kappa * hazardOf(start + shiftOf(bank.pdSlopes, readState(path, bank, quarter, state)));
        if (hazard > remaining) return onFailure(place, quarter + remaining / hazard);
        remaining -= hazard;
      }
    });
}
