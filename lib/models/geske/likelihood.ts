// Duan's likelihood of a series of equity values (eq. 11–15), and the plain way to maximise it.
import { minimizeScalar } from '../../numerics/solvers.js';
import { argMax, linspace } from '../../numerics/statistics.js';
import { type Debts, EquityClaim, type Maturities } from './pricing.js';

/** A usable day of one bank. */
export interface Observation extends Debts {
  /** In years. */
  time: number;
  equity: number;
  /** The change since the day before is no return, as when debts are updated or shares issued. */
  skipReturn?: boolean;
}

/** Volatility is sought in this range. An estimate at either end is flagged. */
export const LEAST_VOLATILITY = 1e-5;
export const MOST_VOLATILITY = 8;

/** All that the likelihood needs of a window, at one volatility. w is the log return of implied assets W. */
export interface Sums {
  count: number;
  /** Σ Δt. */
  years: number;
  /** Σ w. */
  growth: number;
  /** Σ w²/Δt. */
  squares: number;
  /** Σ ln(W·delta·√Δt / equity). Dividing by equity gives the density of its log, which has no unit of money. */
  jacobian: number;
}

export function sumsOf(days: readonly Observation[], maturities: Maturities, volatility: number): Sums {
  const sums = { count: 0, years: 0, growth: 0, squares: 0, jacobian: 0 };
  let before = NaN;
  days.forEach((day, i) => {
    const claim = new EquityClaim(day, maturities, volatility);
    const assets = claim.impliedAssets(day.equity);
    if (i > 0 && !day.skipReturn) {
      const [growth, step] = [Math.log(assets / before), day.time - days[i - 1].time];
      sums.count++;
      sums.years += step;
      sums.growth += growth;
      sums.squares += (growth * growth) / step;
      sums.jacobian += Math.log((assets * claim.delta * Math.sqrt(step)) / day.equity);
    }
    before = assets;
  });
  return sums;
}

/** The yearly variance of the returns about their mean. */
export function varianceOf({ count, years, growth, squares }: Sums): number {
  return Math.max(0, squares - (growth * growth) / years) / count;
}

/** Eq. 11, with the mean return at its estimate (eq. 14). */
export function logLikelihoodOf(sums: Sums, volatility: number): number {
  const misfit = varianceOf(sums) / (2 * volatility * volatility);
  return -sums.count * (Math.log(Math.sqrt(2 * Math.PI) * volatility) + misfit) - sums.jacobian;
}

export interface Parameters {
  volatility: number;
  drift: number;
  /** Standard errors. Only maximum likelihood gives them. */
  volatilityError: number;
  driftError: number;
  /** False where the search ended at a bound, or did not settle. */
  converged: boolean;
}

/** The likelihood about its peak, as a function of ln volatility. */
export interface Peak {
  volatility: number;
  curvature: number;
  /** The mean log return a year, and its derivative. */
  meanGrowth: number;
  meanGrowthSlope: number;
  years: number;
}

/** Eq. 15, with errors from the observed information. The drift's includes what it inherits from the volatility. */
export function parametersAt({
  volatility,
  curvature,
  meanGrowth,
  meanGrowthSlope,
  years,
}: Peak): Parameters {
  const converged =
    curvature < 0 && volatility > 1.001 * LEAST_VOLATILITY && volatility < 0.999 * MOST_VOLATILITY;
  const logError = converged ? 1 / Math.sqrt(-curvature) : NaN;
  const variance = volatility * volatility;
  return {
    volatility,
    drift: meanGrowth + variance / 2,
    volatilityError: volatility * logError,
    driftError: Math.sqrt(variance / years + ((meanGrowthSlope + variance) * logError) ** 2),
    converged,
  };
}

/** Scans the whole range of volatility, and refines the best point. */
export function maximizeLikelihood(days: readonly Observation[], maturities: Maturities): Parameters {
  const sumsAt = (log: number): Sums => sumsOf(days, maturities, Math.exp(log));
  const likelihood = (log: number): number => logLikelihoodOf(sumsAt(log), Math.exp(log));
  const scan = linspace(Math.log(LEAST_VOLATILITY), Math.log(MOST_VOLATILITY), 21);
  const best = argMax(scan.map(likelihood));
  const [low, high] = [scan[Math.max(0, best - 1)], scan[Math.min(scan.length - 1, best + 1)]];
  const { x: top } = minimizeScalar((log) => -likelihood(log), low, high, 1e-8);

  const step = 1e-3;
  const [below, at, above] = [top - step, top, top + step].map((log) => {
    const sums = sumsAt(log);
    return { ...sums, value: logLikelihoodOf(sums, Math.exp(log)) };
  });
  return parametersAt({
    volatility: Math.exp(top),
    curvature: (below.value - 2 * at.value + above.value) / step ** 2,
    meanGrowth: at.growth / at.years,
    meanGrowthSlope: (above.growth - below.growth) / (2 * step * at.years),
    years: at.years,
  });
}
