// Seeded simulations with the shape and span of the real series. Their parameters are round, plausible inputs:
// nothing is fitted, and no path follows history.
import { monthOf, quarterOf } from '../../numerics/quarters.js';
import { DEFAULT_SEED, Random } from '../../numerics/random.js';
import type { Origin } from '../origin.js';
import {
  type CreditSpread,
  DIVISIONS,
  type HousePrices,
  monthEnd,
  type MonthlyReturns,
  type TreasuryYields,
} from './series.js';

const STREAMS = { treasury: 301, housePrices: 302, bankReturns: 303, creditSpread: 304 };

/** Each maturity, in years, with the first day on which it is quoted. */
const QUOTED_FROM: [number, string][] = [
  [1 / 12, '2001-07-31'],
  [0.25, '1981-09-01'],
  [0.5, '1981-09-01'],
  [1, '1962-01-02'],
  [2, '1976-06-01'],
  [3, '1962-01-02'],
  [5, '1962-01-02'],
  [7, '1969-07-01'],
  [10, '1962-01-02'],
  [20, '1962-01-02'],
  [30, '1977-02-15'],
];

function simulated(what: string): Origin {
  return { basis: 'stand-in', source: `Simulated ${what}`, notes: [] };
}

/** A stationary AR(1) path about zero. Its `halfLife` is in steps. */
function wander(random: Random, length: number, halfLife: number, deviation: number): Float64Array {
  const persistence = 0.5 ** (1 / halfLife);
  const shock = deviation * Math.sqrt(1 - persistence ** 2);
  let value = deviation * random.normal();
  return Float64Array.from({ length }, () => (value = persistence * value + shock * random.normal()));
}

export function weekdays(first: string, last: string): string[] {
  const dates: string[] = [];
  for (const day = new Date(first); day <= new Date(last); day.setUTCDate(day.getUTCDate() + 1)) {
    if (day.getUTCDay() % 6 !== 0) dates.push(day.toISOString().slice(0, 10));
  }
  return dates;
}

function monthEnds(first: string, last: string): string[] {
  return Array.from({ length: monthOf(last) - monthOf(first) + 1 }, (_, i) => monthEnd(monthOf(first) + i));
}

/** Log yields follow a Nelson–Siegel curve with a wandering level, slope and hump, plus a little of their own. */
export function standInTreasuryYields(): TreasuryYields {
  const random = new Random(DEFAULT_SEED, STREAMS.treasury);
  const dates = weekdays('1962-01-02', '2025-12-22');
  const year = 261;
  const level = wander(random, dates.length, 8 * year, 0.35);
  const slope = wander(random, dates.length, 2 * year, 0.3);
  const hump = wander(random, dates.length, year, 0.3);
  const yields = QUOTED_FROM.map(([maturity, first]) => {
    const decay = Math.exp(-maturity / 2);
    const loading = (1 - decay) / (maturity / 2);
    const own = wander(random, dates.length, year / 4, 0.008);
    return Float64Array.from(dates, (date, day) => {
      if (date < first || (maturity === 20 && date > '1986-12-31' && date < '1993-10-01')) return NaN;
      const shape = (slope[day] - 0.3) * loading + hump[day] * (loading - decay);
      return Math.round(550 * Math.exp(level[day] + shape + own[day])) / 1e4; // whole basis points, about 5.5%
    });
  });
  return {
    ...simulated('Treasury yields'),
    dates,
    maturities: QUOTED_FROM.map(([maturity]) => maturity),
    yields,
  };
}

/** Growth is about 5% a year, with a national cycle and one for each region. */
export function standInHousePrices(): HousePrices {
  const random = new Random(DEFAULT_SEED, STREAMS.housePrices);
  const first = quarterOf(1975, 1);
  const quarters = Array.from({ length: quarterOf(2024, 3) - first + 1 }, (_, i) => first + i);
  const cycle = wander(random, quarters.length, 4, 0.01);
  const regions = Object.values(DIVISIONS);
  const indices = regions.map(() => {
    const own = wander(random, quarters.length, 1, 0.01);
    let logIndex = 0;
    const logs = own.map((growth, q) => (logIndex += 0.0125 + cycle[q] + growth));
    return logs.map((value) => 100 * Math.exp(value - logs[quarterOf(1980, 1) - first]));
  });
  const national = cycle.map(
    (_, q) => indices.reduce((total, index) => total + index[q], 0) / regions.length,
  );
  return { ...simulated('house prices'), quarters, regions, indices, national };
}

/** Lognormal months, with a volatility that wanders about 6%. */
export function standInBankReturns(): MonthlyReturns {
  const random = new Random(DEFAULT_SEED, STREAMS.bankReturns);
  const dates = monthEnds('1926-07', '2025-12');
  const volatilities = wander(random, dates.length, 12, 0.3).map((swing) => 0.06 * Math.exp(swing));
  const returns = volatilities.map((volatility) => Math.expm1(0.008 + volatility * random.normal()));
  return { ...simulated('bank stock returns'), dates, returns };
}

/** A lognormal spread that wanders about one percentage point. */
export function standInCreditSpread(): CreditSpread {
  const random = new Random(DEFAULT_SEED, STREAMS.creditSpread);
  const dates = monthEnds('1959-01', '2026-05');
  const spread = wander(random, dates.length, 18, 0.4).map((swing) => 0.01 * Math.exp(swing));
  return { ...simulated('credit spread'), dates, spread };
}
