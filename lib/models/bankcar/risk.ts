import { checkOpenFraction } from '../../numerics/errors.js';
import { dot, orderStatistic } from '../../numerics/statistics.js';
import { largestLoser, losses, type Portfolio, weightsOf } from './bank.js';
import { byCategory, type ByCategory, CONFIDENCE } from './categories.js';
import { checkScenarios, scenarioRates, type Scenarios } from './scenarios.js';

/** Losses are shares of assets. */
export interface Risk {
  /** Capital at risk: the 500th worst of 100,000 losses. */
  car: number;
  /** Its standard error from the simulation. */
  carError: number;
  /** The mean of the losses from the worst down to CaR. */
  expectedShortfall: number;
  /** The mean of the worst `characteristicCount` scenarios, whose loss comes closest to CaR. */
  characteristicScenario: ByCategory;
  characteristicCount: number;
  /** The category that loses most in the characteristic scenario. Null for a bank that loses nothing. */
  riskType: string | null;
  /** CaR if all factors moved as one, and the share of that which diversification removes. */
  undiversifiedCar: number;
  diversificationBenefit: number;
}

export interface RiskOptions {
  /** 0.995 by default. */
  confidence?: number;
}

/** What every bank's risk has in common. Ranks count from the worst loss, which has rank 1. */
export interface Yardstick {
  categories: readonly string[];
  carRank: number;
  /** The number of losses past the true CaR is binomial. This is its standard deviation. */
  rankError: number;
  /** Ranks on either side of CaR, between which the slope of the losses is measured. */
  slopeRanks: [number, number];
  /** Each category's own rate at CaR's rank. */
  marginalRates: number[];
}

export function yardstickOf(scenarios: Scenarios, { confidence = CONFIDENCE }: RiskOptions): Yardstick {
  checkOpenFraction('confidence', confidence);
  checkScenarios(scenarios);
  const { categories, count } = scenarios;
  const carRank = Math.max(1, Math.ceil(count * (1 - confidence) - 1e-6));
  const rankError = Math.sqrt(count * confidence * (1 - confidence));
  const reach = Math.ceil(2 * rankError);
  return {
    categories,
    carRank,
    rankError,
    slopeRanks: [Math.max(1, carRank - reach), Math.min(count, carRank + reach)],
    marginalRates: categories.map((name) => orderStatistic(scenarioRates(scenarios, name), count - carRank)),
  };
}

/** How many of the worst losses, given in falling order, have the mean closest to `car`. */
export function characteristicCount(falling: Float64Array, car: number): number {
  let [total, excess] = [0, Infinity];
  for (let count = 1; count <= falling.length; count++) {
    total += falling[count - 1];
    const next = total / count - car;
    // The running mean only falls, so the closest lies on one side or the other of where it crosses CaR.
    if (next <= 0) return -next < excess ? count : count - 1;
    excess = next;
  }
  return falling.length;
}

/** Reads a bank's risk off its worst losses. `meanRates(m)` must give the mean of the worst m scenarios. */
export function riskFromTail(
  weights: readonly number[],
  falling: Float64Array,
  meanRates: (count: number) => number[],
  { categories, carRank, rankError, slopeRanks: [upper, lower], marginalRates }: Yardstick,
): Risk {
  const car = falling[carRank - 1];
  let beyond = 0;
  for (let i = 0; i < carRank; i++) beyond += falling[i];
  const count = characteristicCount(falling, car);
  const rates = meanRates(count);
  const undiversifiedCar = dot(weights, marginalRates);
  return {
    car,
    carError: (rankError * (falling[upper - 1] - falling[lower - 1])) / (lower - upper),
    expectedShortfall: beyond / carRank,
    characteristicScenario: byCategory(categories, rates),
    characteristicCount: count,
    riskType: falling[0] > 0 ? categories[largestLoser(weights, rates)] : null,
    undiversifiedCar,
    diversificationBenefit: undiversifiedCar > 0 ? 1 - car / undiversifiedCar : 0,
  };
}

/** The plain way: sort the loss of every scenario, with ties in the scenarios' order. */
export function riskBySorting(portfolio: Portfolio, scenarios: Scenarios, yardstick: Yardstick): Risk {
  const { categories, rates } = scenarios;
  const all = losses(portfolio, scenarios);
  const falling = all.slice().sort().reverse();
  const meanRates = (count: number): number[] => {
    const least = falling[count - 1];
    let tiesToTake = count - falling.indexOf(least);
    const totals = categories.map(() => 0);
    for (let s = 0; s < all.length; s++) {
      if (all[s] < least || (all[s] === least && tiesToTake-- <= 0)) continue;
      for (let j = 0; j < totals.length; j++) totals[j] += rates[s * totals.length + j];
    }
    return totals.map((total) => total / count);
  };
  return riskFromTail(weightsOf(portfolio, categories), falling, meanRates, yardstick);
}

/** One portfolio's risk. For many banks, `score` gives the same numbers far faster. */
export function risk(portfolio: Portfolio, scenarios: Scenarios, options: RiskOptions = {}): Risk {
  return riskBySorting(portfolio, scenarios, yardstickOf(scenarios, options));
}
