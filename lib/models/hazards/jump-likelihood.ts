// Eq. 18, Merton's Poisson mixture of normals, with its first two derivatives.
import type { Evaluation } from '../../numerics/newton.js';

/** The sum over the number of jumps stops where the Poisson mass left is under this. */
const TAIL_MASS = 1e-15;
const LOG_TWO_PI = Math.log(2 * Math.PI);

/** ln P(n jumps), for n from 0. */
function logPoissonWeights(intensity: number): number[] {
  const logs = [-intensity];
  const logIntensity = Math.log(intensity);
  for (let n = 1; ; n++) {
    const next = logs[n - 1] + logIntensity - Math.log(n);
    // Past twice the mean each weight is under half the last, so the tail is under twice its first term.
    if (n > 2 * intensity && next < Math.log(TAIL_MASS / 2)) return logs;
    logs.push(next);
  }
}

/**
 * The parameters are [drift, ln variance, ln intensity, jump mean, jump variance]. Given n jumps a return is normal, and
 * each derivative of that density by its mean is the density times a Hermite polynomial Hₖ. One by its variance is half of
 * two by its mean. So all that is needed of the data is, for each n, the sums of H₀ to H₄ weighted by P(n | return).
 */
export function jumpLikelihood(returns: Float64Array, parameters: readonly number[]): Evaluation {
  const [drift, logVariance, logIntensity, jumpMean, jumpVariance] = parameters;
  const [variance, intensity] = [Math.exp(logVariance), Math.exp(logIntensity)];
  const weights = logPoissonWeights(intensity);
  const precisions = weights.map((_, n) => 1 / (variance + n * jumpVariance));
  const heights = weights.map((weight, n) => weight + (Math.log(precisions[n]) - LOG_TWO_PI) / 2);
  const terms = heights.slice();
  const moments = new Array<number>(5 * terms.length).fill(0);
  const score = [0, 0, 0, 0, 0];
  const gradient = [0, 0, 0, 0, 0];
  const information = gradient.map(() => [0, 0, 0, 0, 0]);
  let value = 0;

  for (let t = 0; t < returns.length; t++) {
    const excess = returns[t] - drift;
    let largest = -Infinity;
    for (let n = 0; n < terms.length; n++) {
      const gap = excess - n * jumpMean;
      terms[n] = heights[n] - 0.5 * gap * gap * precisions[n];
      if (terms[n] > largest) largest = terms[n];
    }
    let total = 0;
    for (let n = 0; n < terms.length; n++) total += terms[n] = terms[n] - largest < -36 ? 0 : Math.exp(terms[n] - largest);
    value += largest + Math.log(total);

    for (let j = 0; j < 5; j++) score[j] = 0;
    for (let n = 0; n < terms.length; n++) {
      if (terms[n] === 0) continue;
      const precision = precisions[n];
      const z = (excess - n * jumpMean) * precision;
      const h0 = terms[n] / total;
      const h1 = z * h0;
      const h2 = z * h1 - precision * h0;
      const h3 = z * h2 - 2 * precision * h1;
      moments[5 * n] += h0;
      moments[5 * n + 1] += h1;
      moments[5 * n + 2] += h2;
      moments[5 * n + 3] += h3;
      moments[5 * n + 4] += z * h3 - 3 * precision * h2;
      score[0] += h1;
      score[1] += (variance * h2) / 2;
      score[2] += (n - intensity) * h0;
      score[3] += n * h1;
      score[4] += (n * h2) / 2;
    }
    for (let j = 0; j < 5; j++) {
      gradient[j] += score[j];
      const row = information[j];
      for (let k = 0; k <= j; k++) row[k] += score[j] * score[k];
    }
  }

  const orders = [1, 2, 0, 1, 2];
  for (let n = 0; n < terms.length; n++) {
    const factors = [1, variance / 2, n - intensity, n, n / 2];
    for (let j = 0; j < 5; j++)
      for (let k = 0; k <= j; k++) information[j][k] -= factors[j] * factors[k] * moments[5 * n + orders[j] + orders[k]];
  }
  // Two of the parameters are logs, which bends their own second derivatives.
  information[1][1] -= gradient[1];
  information[2][2] += intensity * returns.length;
  for (let j = 0; j < 5; j++) for (let k = 0; k < j; k++) information[k][j] = information[j][k];
  return { value, gradient, information };
}
