import { describe, expect, test } from 'vitest';
import {
  fitJumpDiffusion,
  hazards,
  linspace,
  mean,
  Random,
  standardDeviation,
  sum,
} from '../../lib/index.js';
import { jumpLikelihood } from '../../lib/models/hazards/jump-likelihood.js';
import { expectNear, expectRelative } from '../support/near.js';
import { records, reference } from '../support/shared.js';

const planted = { drift: 0.005, volatility: 0.02, intensity: 0.1, jumpMean: -0.08, jumpVolatility: 0.06 };
const draw = (count, process = planted, stream = 0) =>
  hazards.simulateReturns(process, count, new Random(1, stream));

describe('the likelihood', () => {
  test("has the density that prices QuantLib's calls, also where eleven terms are too few", (context) => {
    const file = reference(context, 'merton-jump-call');
    for (const row of records(file).filter((one, i) => one.haugTruncatedPrice || i % 9 === 0)) {
      const { maturity, rate, spot, strike } = row;
      const variance = row.totalVolatility ** 2 * maturity;
      const intensity = row.jumpsPerYear * maturity;
      const [jumpVariance, diffusion] = [
        (row.jumpVarianceShare * variance) / intensity,
        (1 - row.jumpVarianceShare) * variance,
      ];
      const process = {
        drift: rate * maturity - diffusion / 2,
        volatility: Math.sqrt(diffusion),
        intensity,
        jumpMean: -jumpVariance / 2,
        jumpVolatility: Math.sqrt(jumpVariance),
      };
      const payoffs = linspace(-1, 3, 2001).map(
        (x) => Math.max(0, spot * Math.exp(x) - strike) * Math.exp(hazards.jumpLogLikelihood([x], process)),
      );
      expectNear(Math.exp(-rate * maturity) * sum(payoffs) * 0.002, row.callPrice, file.absTolerance);
    }
  });

  test('has derivatives that agree with differences', () => {
    const [returns, at] = [draw(50).map((x) => 30 * x), [0.1, -0.5, -1, -0.7, 1.3]];
    const here = jumpLikelihood(returns, at);
    at.forEach((_, j) => {
      const [down, up] = [-1e-5, 1e-5].map((step) =>
        jumpLikelihood(
          returns,
          at.map((x, k) => (k === j ? x + step : x)),
        ),
      );
      expectNear(here.gradient[j], (up.value - down.value) / 2e-5, 1e-6);
      at.forEach((_, k) =>
        expectNear(here.information[j][k], (down.gradient[k] - up.gradient[k]) / 2e-5, 1e-6),
      );
    });
  });
});

describe('maximum likelihood', () => {
  test('recovers planted parameters, with honest standard errors', () => {
    const fits = Array.from({ length: 60 }, (_, i) => fitJumpDiffusion(draw(1500, planted, i)));
    for (const name in planted) {
      const values = fits.map((fit) => fit[name]);
      expectNear(mean(values), planted[name], 0.6 * standardDeviation(values));
      expectRelative(mean(fits.map((fit) => fit.standardErrors[name])), standardDeviation(values), 0.3);
    }
  });

  test('stays finite with one return of −60%, and says that it is at a bound', () => {
    const fit = fitJumpDiffusion([...draw(250, { ...planted, volatility: 0.01, intensity: 0 }), -0.6]);
    expect(fit).toMatchObject({ atBounds: ['jumpVolatility'], converged: true });
    expectNear(fit.jumpMean, -0.605, 0.01);
    expectRelative(fit.intensity, 1 / 251, 0.05);
    expect(Number.isFinite(fit.logLikelihood)).toBe(true);
  });

  test('at five jumps a period, fits at least as well as the truth', () => {
    const busy = { ...planted, intensity: 5, jumpMean: -0.01, jumpVolatility: 0.03 };
    const returns = draw(1000, busy);
    const fit = fitJumpDiffusion(returns);
    expect(fit.logLikelihood).toBeGreaterThan(hazards.jumpLogLikelihood(returns, busy));
    expectNear(hazards.jumpLogLikelihood(returns, fit), fit.logLikelihood, 1e-8);
  });

  test('does not collapse on to repeated values', () => {
    const fit = fitJumpDiffusion(draw(100).map((x, t) => (t % 3 ? 0 : x)));
    expect(fit.atBounds).toContain('volatility');
    expect(fit.volatility).toBeGreaterThan(0);
  });
});

test('the first three estimators recover a planted intensity of large changes', () => {
  const returns = draw(20_000);
  const fit = fitJumpDiffusion(returns);
  // P(jump < ln 0.85) for one jump is 0.0846. The diffusion and double jumps add about a third.
  expectRelative(hazards.fittedIntensity(fit, 0.15, 'falls'), 0.00846, 0.2);
  const exact =
    sum(linspace(-1, Math.log(0.85), 4001).map((x) => Math.exp(hazards.jumpLogLikelihood([x], planted)))) *
    ((Math.log(0.85) + 1) / 4000);
  expectRelative(hazards.countedIntensity(returns.map(Math.expm1), 0.15, 'falls'), exact, 0.2);
  expectRelative(
    hazards.simulatedIntensity(fit, 0.15, new Random(2), { draws: 100_000, direction: 'falls' }),
    exact,
    0.2,
  );
});

test('the macro estimator recovers a planted slope', () => {
  const random = new Random();
  const spread = Array.from({ length: 2000 }, () => 0.01 + 0.004 * random.normal());
  const { coefficients, standardErrors } = hazards.fitMacroIntensity(
    spread.map((z) => random.poisson(Math.exp(-2 + 120 * z))),
    { spread },
  );
  expectNear(coefficients.spread, 120, 3 * standardErrors.spread);
  expectNear(coefficients.intercept, -2, 0.3);
});

test('each estimator says when a series is too short or tells nothing', () => {
  expect(() => fitJumpDiffusion(draw(19))).toThrow(/too short/);
  expect(() => fitJumpDiffusion(new Array(30).fill(0.01))).toThrow(/do not vary/);
  expect(() => fitJumpDiffusion([...draw(30), NaN])).toThrow(/Return 31/);
  expect(() => hazards.countedIntensity([0.1, 0.2], 0.1)).toThrow(/too short/);
  expect(() => hazards.fitMacroIntensity([1, 0], { z: [1, 2] })).toThrow(/too short/);
  expect(() => hazards.fitMacroIntensity([0, 0, 0, 0, 0, 0, 0, 3], { z: [0, 0, 0, 0, 0, 0, 0, 1] })).toThrow(
    /No finite estimate/,
  );
});
