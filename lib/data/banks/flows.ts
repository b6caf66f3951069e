import { check } from '../../numerics/errors.js';

const BASES = ['annualised', 'quarter', 'trailing-year', 'year-to-date'] as const;

/**
 * The period of a flow. `annualised` scales the year to date up to a year, and needs no other report.
 * `quarter` needs the report before. `trailing-year` needs last December's and the one of a year ago.
 */
export type FlowBasis = (typeof BASES)[number];

interface Dated {
  quarter: Int32Array;
  earlier(row: number, quarters: number): number;
}

export function flowsOn(basis: FlowBasis, yearToDate: Float64Array, panel: Dated): Float64Array {
  check(BASES.includes(basis), 'The basis of a flow', `one of ${BASES.join(', ')}`, basis);
  if (basis === 'year-to-date') return yearToDate;
  const before = (row: number, quarters: number): number => {
    const earlier = panel.earlier(row, quarters);
    return earlier < 0 ? NaN : yearToDate[earlier];
  };
  return yearToDate.map((value, row) => {
    const elapsed = (panel.quarter[row] % 4) + 1;
    if (basis === 'annualised') return (value * 4) / elapsed;
    if (basis === 'quarter') return elapsed === 1 ? value : value - before(row, 1);
    return elapsed === 4 ? value : value + before(row, elapsed) - before(row, 4);
  });
}
