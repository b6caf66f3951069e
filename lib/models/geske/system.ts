// From a banking system's market values to the paper's indices (section 5.1).
import { check, checkProbability } from '../../numerics/errors.js';
import { type Day, type Estimate, fit, type FitOptions } from './fit.js';
import type { DefaultRisk } from './pricing.js';

/** Its series have one value for each of the system's dates. */
export interface ListedBank {
  id: string;
  name: string;
  /** The day on which it failed or was taken over. From then on it is in no index. */
  failedOn?: string;
  marketValue: readonly number[];
  sharePrice: readonly number[];
  /** Book values at the end of each year. */
  yearEnds: Readonly<Record<number, { assets: number; liabilities: number } | undefined>>;
}

export interface BankingSystem {
  /** ISO dates of trading days, in order. */
  dates: readonly string[];
  banks: readonly ListedBank[];
  /** The continuously compounded zero rate on each date, by maturity in years, shortest first. */
  rates: readonly { maturity: number; values: readonly number[] }[];
}

export interface SystemOptions extends Omit<FitOptions, 'firstRow'> {
  /** The share of liabilities that is long-term: 0.17 by default. */
  longShare?: number;
  /** Whether the step in assets at each yearly update of liabilities is left out of the returns. */
  skipUpdates?: boolean;
  /** Likewise for days on which the number of shares moves by over 5%. */
  skipIssues?: boolean;
  /** The first and last date to fit. Earlier days still fill the windows. */
  from?: string;
  to?: string;
}

export interface FittedBank {
  bank: ListedBank;
  /** One for each date. */
  estimates: Estimate[];
}

const SHARE_JUMP = 0.05;
const yearOfDate = (date: string): number => Number(date.slice(0, 4));

/** Linear between the quoted maturities, and flat beyond them. */
function rateSeries({ rates }: BankingSystem, maturity: number): readonly number[] {
  const next = rates.findIndex((rate) => rate.maturity >= maturity);
  if (next <= 0) return rates[next === 0 ? 0 : rates.length - 1].values;
  const [low, high] = [rates[next - 1], rates[next]];
  const share = (maturity - low.maturity) / (high.maturity - low.maturity);
  return high.values.map((value, day) =>
    share === 1 ? value : share * value + (1 - share) * low.values[day],
  );
}

/** A bank's daily inputs. Liabilities are the last year-end's, and are never interpolated. */
export function inputsOf(system: BankingSystem, bank: ListedBank, options: SystemOptions = {}): Day[] {
  const { longShare = 0.17, shortMaturity = 1, longMaturity = 3, to = '9999' } = options;
  checkProbability('longShare', longShare);
  const [shortRates, longRates] = [rateSeries(system, shortMaturity), rateSeries(system, longMaturity)];
  const shares = (day: number): number => bank.marketValue[day] / bank.sharePrice[day];
  const years = system.dates.filter((date) => date <= to).map(yearOfDate);
  return years.map((year, day) => {
    const liabilities = bank.yearEnds[year - 1]?.liabilities ?? NaN;
    const isUpdate = year !== years[day - 1];
    const isIssue = Math.abs(shares(day) / shares(day - 1) - 1) > SHARE_JUMP;
    return {
      equity: bank.marketValue[day],
      shortDebt: (1 - longShare) * liabilities,
      longDebt: longShare * liabilities,
      shortRate: shortRates[day],
      longRate: longRates[day],
      skipReturn: Boolean((options.skipUpdates && isUpdate) || (options.skipIssues && isIssue)),
      problem: bank.failedOn && system.dates[day] >= bank.failedOn ? 'failed' : undefined,
    };
  });
}

export function fitSystem(system: BankingSystem, options: SystemOptions = {}): FittedBank[] {
  const firstRow = system.dates.filter((date) => date < (options.from ?? '')).length;
  return system.banks.map((bank) => ({
    bank,
    estimates: fit(inputsOf(system, bank, options), { ...options, firstRow }),
  }));
}

export type Group = 'all' | 'defaulters' | 'survivors';

export interface IndexDay extends DefaultRisk {
  date: string;
  /** How many banks have an estimate. With none, the index is NaN. */
  banks: number;
}

/** Default probabilities averaged over a group, weighted by book assets at the last year-end. */
export function crisisIndex(
  { dates }: Pick<BankingSystem, 'dates'>,
  fitted: readonly FittedBank[],
  { group = 'all', riskNeutral = false }: { group?: Group; riskNeutral?: boolean } = {},
): IndexDay[] {
  check(['all', 'defaulters', 'survivors'].includes(group), 'group', 'all, defaulters or survivors', group);
  const members = fitted.filter(
    ({ bank }) => group === 'all' || (group === 'defaulters') === Boolean(bank.failedOn),
  );
  return dates.slice(0, fitted[0]?.estimates.length).map((date, day) => {
    const year = yearOfDate(date);
    let [banks, weights, shortTerm, longTerm, total] = [0, 0, 0, 0, 0];
    for (const { bank, estimates } of members) {
      if (estimates[day].status !== 'ok') continue;
      const weight = bank.yearEnds[year - 1]?.assets ?? NaN;
      const risk = riskNeutral ? estimates[day].riskNeutral : estimates[day];
      banks++;
      weights += weight;
      shortTerm += weight * risk.shortTerm;
      longTerm += weight * risk.longTerm;
      total += weight * risk.total;
    }
    return {
      date,
      banks,
      shortTerm: shortTerm / weights,
      longTerm: longTerm / weights,
      total: total / weights,
    };
  });
}
