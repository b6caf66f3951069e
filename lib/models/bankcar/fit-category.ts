import { check, checkOpenFraction, InputError } from '../../numerics/errors.js';
import { normalCdf, normalQuantile } from '../../numerics/normal.js';
import { mean, type Numbers, variance } from '../../numerics/statistics.js';
import { CONFIDENCE } from './categories.js';
import { rateQuantile, type Vasicek } from './vasicek.js';

/** A tenth of a basis point. */
export const DEFAULT_FLOOR = 1e-5;
const FEWEST_YEARS = 3;

export interface RateOptions {
  /** Vasicek's rate is never zero, so a rate under this is raised to it. 0.00001 by default. */
  floor?: number;
}

export interface CategoryFit extends Vasicek {
  ccr: number;
  /** Years with a rate, and how many of those were raised to the floor. */
  years: number;
  floored: number;
  /** Asymptotic standard errors, for independent years. */
  standardErrors: { ecr: number; rho: number; ccr: number };
}

/** Φ⁻¹ of each floored rate, with NaN for a missing year. Under eq. 5 these are normal. */
export function probits(
  rates: Numbers,
  { floor = DEFAULT_FLOOR }: RateOptions,
  name = 'the series',
): number[] {
  checkOpenFraction('floor', floor);
  return Array.from(rates, (rate) => {
    if (Number.isNaN(rate)) return NaN;
    check(
      typeof rate === 'number' && Math.abs(rate) < 1,
      `A rate of ${name}`,
      'a fraction, as 0.0144 is for 1.44%',
      rate,
    );
    return normalQuantile(Math.max(rate, floor));
  });
}

export const isObserved = (value: number): boolean => !Number.isNaN(value);

/** The probit of the rate has mean Φ⁻¹(ECR)/√(1 − ρ) and variance ρ/(1 − ρ). This inverts that. */
export function fromProbitMoments(centre: number, spread: number): Vasicek {
  return { ecr: normalCdf(centre / Math.sqrt(1 + spread ** 2)), rho: spread ** 2 / (1 + spread ** 2) };
}

export interface ProbitSample {
  values: number[];
  centre: number;
  /** The maximum-likelihood standard deviation, which divides by n. */
  spread: number;
}

export function probitSample(rates: Numbers, options: RateOptions, name = 'the series'): ProbitSample {
  const values = probits(rates, options, name).filter(isObserved);
  check(
    values.length >= FEWEST_YEARS,
    `The number of years in ${name}`,
    `${FEWEST_YEARS} or more`,
    values.length,
  );
  if (values.every((value) => value === values[0])) {
    throw new InputError(`The rates of ${name} never vary, so its rho has no estimate.`);
  }
  return { values, centre: mean(values), spread: Math.sqrt(variance(values, 'population')) };
}

/** Maximum-likelihood ECR and ρ of one series of yearly rates (eq. 9), in closed form. NaN is a missing year. */
export function fitCategory(rates: Numbers, options: RateOptions & { name?: string } = {}): CategoryFit {
  const { values, centre, spread } = probitSample(rates, options, options.name);
  const category = fromProbitMoments(centre, spread);

  // Delta method: the two moments are independent, with variances s²/n and s²/2n.
  const standardError = (statistic: (fit: Vasicek) => number): number => {
    const step = 1e-5 * spread;
    const slope = (dCentre: number, dSpread: number): number =>
      (statistic(fromProbitMoments(centre + dCentre, spread + dSpread)) -
        statistic(fromProbitMoments(centre - dCentre, spread - dSpread))) /
      (2 * step);
    return (spread * Math.hypot(slope(step, 0), slope(0, step) / Math.SQRT2)) / Math.sqrt(values.length);
  };
  return {
    ...category,
    ccr: rateQuantile(category),
    years: values.length,
    floored: Array.from(rates).filter((rate) => rate < (options.floor ?? DEFAULT_FLOOR)).length,
    standardErrors: {
      ecr: standardError(({ ecr }) => ecr),
      rho: standardError(({ rho }) => rho),
      ccr: standardError((fit) => rateQuantile(fit)),
    },
  };
}

/** CCR under the naïve view that every default loses the same share `lgd`, so that defaults are rate ÷ `lgd`. */
export function fixedLgdQuantile(
  rates: Numbers,
  lgd: number,
  { floor = DEFAULT_FLOOR, probability = CONFIDENCE }: RateOptions & { probability?: number } = {},
): number {
  const highest = Math.max(...Array.from(rates).filter(isObserved));
  check(
    lgd > highest && lgd <= 1,
    'lgd',
    `above the highest charge-off rate, ${highest}, and at most 1`,
    lgd,
  );
  const defaultRates = Array.from(rates, (rate) => rate / lgd);
  return lgd * rateQuantile(fitCategory(defaultRates, { floor: floor / lgd }), probability);
}
