import { check } from '../../numerics/errors.js';
import type { Matrix } from '../../numerics/matrix.js';
import type { Numbers } from '../../numerics/statistics.js';
import { factorCorrelation } from './factor-correlation.js';
import { type CategoryFit, DEFAULT_FLOOR, fitCategory, probits, type RateOptions } from './fit-category.js';
import type { Vasicek } from './vasicek.js';

export interface Category extends Vasicek {
  name: string;
}

/** Each category's distribution, and the correlations of their factors in the same order. */
export interface Model {
  categories: readonly Category[];
  correlation: Matrix;
}

/** Yearly charge-off rates by category, NaN where missing. */
export interface RateHistory {
  years: readonly number[];
  rates: Readonly<Record<string, Numbers>>;
  /** Longer series that only inform the correlations, as all real estate does before 1991. */
  auxiliary?: Readonly<Record<string, Numbers>>;
}

export interface Calibration extends Model {
  categories: (Category & CategoryFit)[];
  correlation: number[][];
  /** Floored rates, gaps and other things that a reader should know. */
  notes: string[];
}

/** The years from `from` to `to`, both included, with the history's other fields kept. */
export function yearsBetween<History extends RateHistory>(
  history: History,
  from: number,
  to: number,
): History {
  const isKept = (_: number, i: number): boolean => history.years[i] >= from && history.years[i] <= to;
  const cut = (series: RateHistory['rates'] = {}): RateHistory['rates'] =>
    Object.fromEntries(
      Object.entries(series).map(([name, rates]) => [name, Array.from(rates).filter(isKept)]),
    );
  return {
    ...history,
    years: history.years.filter(isKept),
    rates: cut(history.rates),
    auxiliary: cut(history.auxiliary),
  };
}

/** The paper's two stages: each category on its own years, then the correlations of the implied factors. */
export function fit({ years, rates, auxiliary = {} }: RateHistory, options: RateOptions = {}): Calibration {
  const count = Object.keys(rates).length;
  check(count > 0, 'The number of categories', '1 or more', count);
  const series = [...Object.entries(rates), ...Object.entries(auxiliary)];
  for (const [name, { length }] of series)
    check(length === years.length, `The length of ${name}`, `${years.length}, like the years`, length);

  const fits = series.map(([name, values]) => ({ name, ...fitCategory(values, { ...options, name }) }));
  // The factor of eq. 6 falls linearly as the probit rises, so the two have the same correlations.
  const { matrix, notes } = factorCorrelation(
    series.map(([name, values]) => ({ name, values: probits(values, options) })),
  );
  const floors = fits
    .filter(({ floored }) => floored > 0)
    .map(
      (one) =>
        `${one.name}: ${one.floored} of ${one.years} years were raised to the floor of ${options.floor ?? DEFAULT_FLOOR}.`,
    );
  return {
    categories: fits.slice(0, count),
    correlation: matrix.slice(0, count).map((row) => row.slice(0, count)),
    notes: [...floors, ...notes],
  };
}
