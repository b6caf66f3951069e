// Eq. 18, Merton's Poisson mixture of normals, with its first two derivatives.
import type { Evaluation } from '../../numerics/newton.js';

/** The sum over the number of jumps stops where the Poisson mass left is under this. */
const TAIL_MASS = 1e-13;
/** Each parameter's derivative, in derivatives by the mean. */
const ORDERS = [1, 2, 0, 1, 2];
const LOG_TWO_PI = Math.log(2 * Math.PI);

/** Enough terms for an intensity of 1,000. The arrays are reused, as a panel needs millions of evaluations. */
const MOST_TERMS = 2002;
const [precisions, heights, terms] = [0, 1, 2].map(() => new Float64Array(MOST_TERMS));
const moments = new Float64Array(5 * MOST_TERMS);
const [score, sums, products] = [5, 5, 25].map((size) => new Float64Array(size));

/** Sets each number of jumps' precision and the log of its weighted peak, and gives how many numbers are needed. */
function setMixture(variance: number, logIntensity: number, jumpVariance: number): number {
  const intensity = Math.exp(logIntensity);
  // Past twice the mean each weight is under half the last, so the tail is under twice its first term.
  for (let n = 0, logWeight = -intensity; ; logWeight += logIntensity - Math.log(++n)) {
    if (n > 2 * intensity && logWeight < Math.log(TAIL_MASS / 2)) return n;
    precisions[n] = 1 / (variance + n * jumpVariance);
    heights[n] = logWeight + (Math.log(precisions[n]) - LOG_TWO_PI) / 2;
  }
}

/**
 * The parameters are [drift, ln variance, ln intensity, jump mean, jump variance]. Given n jumps a return is normal, and
 * each derivative of that density by its mean is the density times a Hermite polynomial Hₖ. One by its variance is half of
 * two by its mean. So all that is needed of the data is, for each n, the sums of H₀ to H₄ weighted by P(n | return).
 * `repeats` says how many returns each one stands for.
 */
export function jumpLikelihood(
  returns: Float64Array,
  parameters: readonly number[],
  repeats?: Float64Array,
): Evaluation {
  const [drift, logVariance, logIntensity, jumpMean, jumpVariance] = parameters;
  const [variance, intensity] = [Math.exp(logVariance), Math.exp(logIntensity)];
  const count = setMixture(variance, logIntensity, jumpVariance);
  moments.fill(0, 0, 5 * count);
  sums.fill(0);
  products.fill(0);
  let value = 0;
  let size = 0;

  for (let t = 0; t < returns.length; t++) {
    const excess = returns[t] - drift;
    let largest = -Infinity;
    for (let n = 0; n < count; n++) {
      const gap = excess - n * jumpMean;
      terms[n] = heights[n] - 0.5 * gap * gap * precisions[n];
      if (terms[n] > largest) largest = terms[n];
    }
    let total = 0;
    for (let n = 0; n < count; n++)
      total += terms[n] = terms[n] - largest < -32 ? 0 : Math.exp(terms[n] - largest);
    const times = repeats ? repeats[t] : 1;
    const share = times / total;
    size += times;
    value += times * (largest + Math.log(total));

    for (let j = 0; j < 5; j++) score[j] = 0;
    for (let n = 0; n < count; n++) {
      if (terms[n] === 0) continue;
      const precision = precisions[n];
      const z = (excess - n * jumpMean) * precision;
      const h0 = terms[n] * share;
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
      sums[j] += score[j];
      const once = score[j] / times;
      for (let k = 0; k <= j; k++) products[5 * j + k] += once * score[k];
    }
  }

  for (let n = 0; n < count; n++) {
    const factors = [1, variance / 2, n - intensity, n, n / 2];
    for (let j = 0; j < 5; j++)
      for (let k = 0; k <= j; k++)
        products[5 * j + k] -= factors[j] * factors[k] * moments[5 * n + ORDERS[j] + ORDERS[k]];
  }
  // Two of the parameters are logs, which bends their own second derivatives.
  products[5 * 1 + 1] -= sums[1];
  products[5 * 2 + 2] += intensity * size;
  const information = ORDERS.map((_, j) =>
    ORDERS.map((_, k) => products[5 * Math.max(j, k) + Math.min(j, k)]),
  );
  return { value, gradient: ORDERS.map((_, j) => sums[j]), information };
}
