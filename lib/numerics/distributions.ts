// Distributions for tests and intervals. jStat's normal tails are too coarse, so those are in normal.ts.
import jStat from 'jstat';

/** Two-sided p-value of Student's t. */
export function studentPValue(t: number, degrees: number): number {
  return 2 * jStat.studentt.cdf(-Math.abs(t), degrees);
}

export function studentQuantile(probability: number, degrees: number): number {
  return jStat.studentt.inv(probability, degrees);
}

/** Upper-tail p-value of χ². */
export function chiSquarePValue(statistic: number, degrees: number): number {
  return 1 - jStat.chisquare.cdf(statistic, degrees);
}

export function chiSquareQuantile(probability: number, degrees: number): number {
  return jStat.chisquare.inv(probability, degrees);
}

export function betaCdf(x: number, alpha: number, beta: number): number {
  return jStat.beta.cdf(x, alpha, beta);
}

export function betaQuantile(probability: number, alpha: number, beta: number): number {
  return jStat.beta.inv(probability, alpha, beta);
}
