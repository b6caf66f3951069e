import { describe, test } from 'vitest';
import { correlation, fund, mean, Random, standardDeviation, sum } from '../../lib/index.js';
import { expectNear, expectRelative } from '../support/near.js';
import { economy } from './support.js';

const expectMean = (values, expected) =>
  expectNear(mean(values), expected, (4 * standardDeviation(values)) / Math.sqrt(values.length));
const price = (quarters) =>
  Math.exp(-sum(Array.from({ length: quarters }, (_, k) => economy.forwards[Math.min(k, 2)])) / 4);

describe('paths', () => {
  const paths = fund.economyPaths(economy, { paths: 20_000, years: 8 });

  test('make discounted bond prices martingales under the pricing measure', () => {
    for (const quarter of [4, 16, 32]) {
      expectMean(
        paths.map(({ discount }) => discount[quarter]),
        price(quarter),
      );
      expectMean(
        paths.map(({ discount, long }) => discount[quarter] * Math.exp(-3 * long[quarter])),
        price(quarter + 12),
      );
    }
  });

  test('do so for the indices too, once their trend is put back', () => {
    for (const k of [0, 18])
      expectMean(
        paths.map(({ discount, logIndices }) => discount[32] * Math.exp(logIndices[k][32] + 0.06 * 8)),
        1,
      );
  });

  test('under the statistical measure have no drift in detrended indices, and a price of risk in rates', () => {
    const real = fund.economyPaths(economy, { paths: 4000, years: 1, measure: 'statistical' });
    expectMean(
      real.map(({ logIndices }) => Math.exp(logIndices[18][4])),
      1,
    );
    expectMean(
      real.map(({ short }) => short[1]),
      0.03 * (1 - 0.3 * 0.25 * 0.25),
    );
  });

  test('have the planted volatilities and correlations', () => {
    const [house, stock] = [3, 12].map((k) => paths.map(({ logIndices }) => logIndices[k][1]));
    expectRelative(standardDeviation(stock), 0.125, 0.02);
    expectNear(correlation(house, stock), 0.4, 0.02);
    expectNear(
      correlation(
        stock,
        paths.map(({ short }) => short[1]),
      ),
      (-0.3 * 0.25) / Math.hypot(0.25, 0.1),
      0.02,
    );
  });

  test('keep volatility under the cap', () => {
    const capped = fund.economyPaths({ ...economy, volatilityCap: 0.001 }, { paths: 4000, years: 0.25 });
    expectRelative(standardDeviation(capped.map(({ short }) => short[1])), 0.001 * Math.sqrt(2 / 4), 0.04);
  });
});

test('a bootstrapped curve prices its par bonds at par', () => {
  const forwards = fund.forwardCurve([1, 5, 7, 10], [0.02, 0.04, NaN, 0.05]);
  const discount = (quarters) => Math.exp(-sum(forwards.slice(0, quarters)) / 4);
  const coupons = sum(Array.from({ length: 20 }, (_, k) => 0.025 * discount(2 * k + 2)));
  expectNear(coupons + discount(40), 1, 1e-13);
  for (const rate of fund.forwardCurve([1, 10], [0.06, 0.06])) expectNear(rate, 2 * Math.log(1.03), 1e-12);
});

test('the estimators recover planted factors, volatilities and correlations', () => {
  const random = new Random();
  const shocks = [0, 1, 2].map(() => Array.from({ length: 20_000 }, () => random.normal() / 2));
  const loadings = [
    [0.2, 0.2, 0.2],
    [0.1, 0, -0.1],
  ];
  const changes = [0, 1, 2].map((k) =>
    shocks[0].map((z, t) => loadings[0][k] * z + loadings[1][k] * shocks[1][t]),
  );
  const found = fund.rateFactors(changes);
  expectNear(found.shares[0], 0.12 / 0.14, 0.01);
  found.loadings[0].forEach((loading) => expectNear(Math.abs(loading), 0.2, 0.005));

  const index = shocks[0].map((z, t) => 0.02 + 0.3 * (0.6 * z + 0.8 * shocks[2][t]));
  const estimates = fund.estimateIndices(
    [index, shocks[2]],
    changes.slice(0, 2),
    loadings.map((factor) => factor.slice(0, 2)),
  );
  expectNear(estimates.volatilities[0], 0.3, 0.005);
  expectNear(estimates.trends[0], 0.08, 0.015);
  expectNear(estimates.correlation[0][1], 0.8, 0.01);
  estimates.withFactors[0].forEach((eta, j) => expectNear(eta, [0.6, 0][j], 0.02));
});
