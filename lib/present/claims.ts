import { checkFinite, checkNonNegative } from '../numerics/errors.js';
import { sum } from '../numerics/statistics.js';
import type { Basis } from './source.js';

export const VERDICTS = ['match', 'close', 'differs', 'erratum', 'untested'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** How far a result may lie from the published one by rounding or chance, and why. */
export interface Tolerance {
  size: number;
  reason: string;
}

/** Half of the last printed digit: `rounding(0.0001)` for a rate printed as 1.32%. */
export function rounding(lastDigit: number): Tolerance {
  return { size: lastDigit / 2, reason: 'printed rounding' };
}

/** Rounding carried through a formula: the most that its rounded inputs can move it, plus the result's own rounding. */
export function roundingThrough(
  formula: (...inputs: number[]) => number,
  inputs: readonly (readonly [value: number, lastDigit: number])[],
  lastDigit: number,
): Tolerance {
  const values = inputs.map(([value]) => value);
  const moves = inputs.map(([value, digit], i) => {
    const at = (moved: number): number => formula(...values.map((other, j) => (j === i ? moved : other)));
    return Math.abs(at(value + digit / 2) - at(value - digit / 2)) / 2;
  });
  return { size: sum(moves) + lastDigit / 2, reason: 'printed rounding' };
}

/** Two standard errors of a simulated result, plus any printed rounding. */
export function simulationError(standardError: number, lastDigit = 0): Tolerance {
  return { size: 2 * standardError + lastDigit / 2, reason: 'simulation error' };
}

/** Two standard errors of an estimate from data, plus any printed rounding. */
export function samplingError(standardError: number, lastDigit = 0): Tolerance {
  return { size: 2 * standardError + lastDigit / 2, reason: 'sampling error' };
}

/** A published result, and ours. */
export interface ClaimInput {
  name: string;
  published: number;
  /** Null where it cannot be computed. */
  reproduced: number | null;
  tolerance: Tolerance;
  /** For a claim such as "over 49%", which any value on the right side meets. */
  bound?: 'at-least' | 'at-most';
  /** A d3-format specifier, such as ".2%". */
  format?: string;
  /** Why the two may differ. */
  note?: string;
  /** Set where the paper's own numbers contradict the published one; the note says how. */
  erratum?: boolean;
  /** Set where a stand-in gives a fair test: it is drawn from the paper's inputs, and not built from this result. */
  testsStandIn?: boolean;
}

/** The one rule behind every verdict. */
export function verdictOf(claim: ClaimInput, basis: Basis): Verdict {
  const { published, reproduced, tolerance, bound } = claim;
  checkFinite(`The published value of "${claim.name}"`, published);
  const isTested =
    basis === 'printed' || basis === 'public-data' || (basis === 'stand-in' && claim.testsStandIn);
  if (!isTested || reproduced === null || !Number.isFinite(reproduced)) return 'untested';
  checkNonNegative(`The tolerance of "${claim.name}"`, tolerance.size);

  const excess = reproduced - published;
  const gap = bound === 'at-least' ? -excess : bound === 'at-most' ? excess : Math.abs(excess);
  const floatingPointSlack = 1e-12 * Math.abs(published);
  if (gap <= tolerance.size + floatingPointSlack) return 'match';
  if (claim.erratum && basis === 'printed') return 'erratum';
  return gap <= Math.max(2 * tolerance.size, 0.1 * Math.abs(published)) ? 'close' : 'differs';
}
