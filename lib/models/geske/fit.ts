// One bank's estimates, day by day.
import { check, checkFinite, checkInteger, checkPositive, InputError } from '../../numerics/errors.js';
import { type Frame, rowsOf } from '../../numerics/frame.js';
import { rollingLikelihood } from './fast-rolling.js';
import { maximizeLikelihood, type Observation, type Parameters } from './likelihood.js';
import {
  asOneDebt,
  checkDebts,
  type Debts,
  type DefaultRisk,
  EquityClaim,
  type Maturities,
  maturitiesOf,
} from './pricing.js';
import { fitKmv, fitTwoEquations } from './rivals.js';

export const DAYS_A_YEAR = 252;
const FEWEST_RETURNS = 2;

/** A row of one bank's history. */
export interface Day extends Debts {
  equity: number;
  /** In years. By default each row is 1/252 of a year after the one before. */
  time?: number;
  /** The change since the day before is no return, as when debts are updated or shares issued. */
  skipReturn?: boolean;
  /** Why the row cannot be used. It becomes the row's status. */
  problem?: string;
}

const ESTIMATORS = { likelihood: maximizeLikelihood, 'two-equation': fitTwoEquations, kmv: fitKmv };
export type Method = keyof typeof ESTIMATORS;
export const METHODS = Object.keys(ESTIMATORS) as Method[];

export interface FitOptions extends Partial<Maturities> {
  /** The number of returns up to each day, 250 by default. 'all' is one fit to every row, so it uses hindsight. */
  window?: number | 'all';
  /** 'merton' makes both debts due at the first date. */
  model?: 'geske' | 'merton';
  method?: Method;
  /** A yearly drift to use in place of the estimate. */
  drift?: number;
  /** Saves time by fitting no row before this one, counted from 0. */
  firstRow?: number;
}

/** Numbers are NaN where `status` says that there is no estimate. */
export interface Estimate extends Omit<Parameters, 'converged'>, DefaultRisk {
  assets: number;
  threshold: number;
  riskNeutral: DefaultRisk;
  /** 'ok', or what went wrong. */
  status: string;
}

export function noEstimate(status: string): Estimate {
  const risk = { shortTerm: NaN, longTerm: NaN, total: NaN };
  const parameters = { volatility: NaN, drift: NaN, volatilityError: NaN, driftError: NaN };
  return { assets: NaN, ...parameters, threshold: NaN, ...risk, riskNeutral: risk, status };
}

function estimateOn(
  day: Observation,
  found: Parameters,
  maturities: Maturities,
  fixedDrift?: number,
): Estimate {
  const { volatility, volatilityError } = found;
  if (!Number.isFinite(found.drift)) return noEstimate('every return of the window is skipped');
  if (!found.converged)
    return noEstimate(`no estimate: the volatility did not settle, at ${volatility.toPrecision(2)}`);
  const claim = new EquityClaim(day, maturities, volatility);
  const assets = claim.impliedAssets(day.equity);
  const drift = fixedDrift ?? found.drift;
  const { shortTerm, longTerm, total } = claim.defaultRisk(assets, drift);
  return {
    assets,
    volatility,
    drift,
    volatilityError,
    driftError: fixedDrift === undefined ? found.driftError : NaN,
    threshold: claim.threshold,
    shortTerm,
    longTerm,
    total,
    riskNeutral: claim.defaultRisk(assets),
    status: 'ok',
  };
}

/** The usable rows, and for each row of the input its place among them or why it has none. */
function observe(
  rows: readonly Day[],
  isMerton: boolean,
): { days: Observation[]; places: (number | string)[] } {
  const days: Observation[] = [];
  let skipReturn = false;
  const places = rows.map((row, i) => {
    const { equity, shortDebt, longDebt, shortRate, time = i / DAYS_A_YEAR } = row;
    const longRate = isMerton || longDebt === 0 ? shortRate : row.longRate;
    skipReturn ||= Boolean(row.skipReturn);
    const day = { time, equity, shortDebt, longDebt, shortRate, longRate, skipReturn };
    if (row.problem) return row.problem;
    try {
      checkPositive('equity', equity);
      checkDebts(day);
      checkFinite('time', time);
    } catch (error) {
      return (error as InputError).message.replace(/\.$/, '');
    }
    if (days.length > 0 && time <= days[days.length - 1].time)
      throw new InputError(`Times must rise, but row ${i + 1} has ${time}. Give one bank's rows, in order.`);
    skipReturn = false;
    return days.push(isMerton ? asOneDebt(day) : day) - 1;
  });
  return { days, places };
}

/** Estimates assets, their volatility and drift, and default probabilities for each row of one bank's history. */
export function fit(history: Frame, options: FitOptions = {}): Estimate[] {
  const { window = 250, model = 'geske', method = 'likelihood', drift, firstRow = 0 } = options;
  if (window !== 'all') checkInteger('window', window, FEWEST_RETURNS);
  check(model === 'geske' || model === 'merton', 'model', 'geske or merton', model);
  check(METHODS.includes(method), 'method', `one of ${METHODS.join(', ')}`, method);
  checkFinite('drift', drift ?? 0);
  const maturities = maturitiesOf(
    model === 'merton' ? { ...options, longMaturity: 2 * (options.shortMaturity ?? 1) } : options,
  );
  const { days, places } = observe(rowsOf<Day>(history), model === 'merton');
  const estimate = ESTIMATORS[method];

  let parametersOn: (day: number) => Parameters | string;
  if (window === 'all') {
    const whole = days.length > FEWEST_RETURNS ? estimate(days, maturities) : undefined;
    parametersOn = () => whole ?? `too few returns: ${days.length - 1} of ${FEWEST_RETURNS}`;
  } else {
    const quickly = method === 'likelihood' ? rollingLikelihood(days, maturities, window) : undefined;
    let latest = 0.05; // where the first climb starts
    parametersOn = (day) => {
      if (day < window) return `too few returns: ${day} of ${window}`;
      const found = quickly?.(day, latest) ?? estimate(days.slice(day - window, day + 1), maturities);
      if (found.converged) latest = found.volatility;
      return found;
    };
  }
  return places.map((place, row) => {
    if (row < firstRow) return noEstimate('not asked for');
    if (typeof place === 'string') return noEstimate(place);
    const found = parametersOn(place);
    return typeof found === 'string' ? noEstimate(found) : estimateOn(days[place], found, maturities, drift);
  });
}
