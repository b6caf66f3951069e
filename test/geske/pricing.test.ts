import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { geske, linspace, normalCdf, normalPdf, sum } from '../../lib/index.js';
import { expectNear, expectRelative } from '../support/near.js';
import { records, reference } from '../support/shared.js';

const terms = { shortDebt: 30, longDebt: 65, shortRate: 0.02, longRate: 0.045 };
const oneDebt = (debt, rate) => ({ shortDebt: debt, longDebt: 0, shortRate: rate, longRate: rate });

function blackScholes(spot, strike, rate, volatility, years) {
  const spread = volatility * Math.sqrt(years);
  const d = (Math.log(spot / strike) + rate * years) / spread - spread / 2;
  return spot * normalCdf(d + spread) - strike * Math.exp(-rate * years) * normalCdf(d);
}

describe('equity', () => {
  test("is QuantLib's call on a call, with its delta", (context) => {
    const file = reference(context, 'compound-option');
    const calls = records(file).filter((row) => row.outerType === 'call' && row.innerType === 'call');
    expect(calls).toHaveLength(5);
    for (const row of calls) {
      // A dividend yield only scales the spot.
      const kept = Math.exp(-row.dividendYield * row.innerMaturity);
      const { equity, delta } = geske.price(row.spot * kept, row.volatility, {
        ...{ shortDebt: row.outerStrike, longDebt: row.innerStrike, shortRate: row.rate, longRate: row.rate },
        ...{ shortMaturity: row.outerMaturity, longMaturity: row.innerMaturity },
      });
      expectNear(equity, row.price, file.absTolerance);
      expectNear(delta * kept, row.delta, file.absTolerance);
    }
  });

  test('with two rates is the discounted payoff at the first date, priced at the forward rate', () => {
    const forward = (3 * terms.longRate - terms.shortRate) / 2;
    const shocks = linspace(-9, 9, 36_001);
    const payoffs = shocks.map((z) => {
      const assets = 100 * Math.exp(0.02 - 0.3 ** 2 / 2 + 0.3 * z);
      return normalPdf(z) * Math.max(0, blackScholes(assets, 65, forward, 0.3, 2) - 30);
    });
    const { equity, threshold } = geske.price(100, 0.3, terms);
    expectNear(equity, Math.exp(-0.02) * sum(payoffs) * 0.0005, 1e-6);
    expectRelative(blackScholes(threshold, 65, forward, 0.3, 2), 30, 1e-12);
  });

  test('is a plain call when either debt is absent, and the assets when both are', () => {
    expectRelative(
      geske.price(100, 0.2, { ...terms, longDebt: 0 }).equity,
      blackScholes(100, 30, 0.02, 0.2, 1),
      1e-14,
    );
    expectRelative(
      geske.price(100, 0.2, { ...terms, shortDebt: 0 }).equity,
      blackScholes(100, 65, 0.045, 0.2, 3),
      1e-14,
    );
    expect(geske.price(100, 0.2, oneDebt(0, 0.02))).toEqual({ equity: 100, delta: 1, threshold: 0 });
    expect(geske.defaultRisk(100, 0.2, { ...terms, shortDebt: 0 }).shortTerm).toBe(0);
  });

  test('gives back the assets that priced it, in any unit of money', () => {
    const cases = [
      fc.integer({ min: 70, max: 300 }),
      fc.integer({ min: 3, max: 150 }),
      fc.integer({ min: 0, max: 95 }),
    ];
    fc.assert(
      fc.property(...cases, fc.constantFrom(1e-6, 1, 1e12), (assets, percent, longDebt, unit) => {
        const scaled = { ...terms, shortDebt: (95 - longDebt) * unit, longDebt: longDebt * unit };
        const { equity } = geske.price(assets * unit, percent / 100, scaled);
        expectRelative(geske.impliedAssets(equity, percent / 100, scaled), assets * unit, 1e-10);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('default risk', () => {
  test('multiplies out: survival in total is survival of each date in turn', () => {
    const { shortTerm, longTerm, total } = geske.defaultRisk(100, 0.3, terms, 0.05);
    expect(longTerm).toBeGreaterThan(0.05);
    expectNear(1 - total, (1 - shortTerm) * (1 - longTerm), 1e-15);
  });

  test('at the first date is minus the derivative of equity by that debt', () => {
    const equityAt = (shortDebt) => geske.price(100, 0.3, { ...terms, shortDebt }).equity;
    const survival = (Math.exp(0.02) * (equityAt(29.999) - equityAt(30.001))) / 0.002;
    expectNear(geske.defaultRisk(100, 0.3, terms).shortTerm, 1 - survival, 1e-8);
  });

  test('keeps the digits of a tiny probability', () => {
    const distance = (Math.log(100 / 65) + (0.01 - 0.02 ** 2 / 2) * 3) / (0.02 * Math.sqrt(3));
    const { total, longTerm } = geske.defaultRisk(100, 0.02, { ...terms, shortDebt: 1e-3 }, 0.01);
    expect(total).toBeLessThan(1e-38);
    expect(longTerm).toBeLessThanOrEqual(total);
    expectRelative(total, normalCdf(-distance), 0.02);
    expectRelative(
      geske.defaultRisk(100, 0.02, { ...terms, shortDebt: 0 }, 0.01).total,
      normalCdf(-distance),
      1e-11,
    );
  });

  test('stays a probability where survival underflows', () => {
    const { shortTerm, longTerm, total } = geske.defaultRisk(10, 0.01, terms, 0);
    expect([shortTerm, total]).toEqual([1, 1]);
    expect(longTerm).toBeGreaterThanOrEqual(0);
  });
});

describe('the two-equation method', () => {
  test("agrees with MathWorks' example", (context) => {
    for (const row of records(reference(context, 'merton-two-equation').mathworks)) {
      const debts = oneDebt(row.debt, row.rate);
      const { assets, volatility } = geske.solveTwoEquations(row.equity, row.equityVolatility, debts);
      expectRelative(assets, row.assets, 1e-4);
      expectNear(volatility, row.assetVolatility, 1e-4);
      expectNear(geske.defaultRisk(assets, volatility, debts, row.drift).total, row.defaultProbability, 1e-4);
    }
  });

  test.each([1, 1e6])('finds a volatility of 0.25 with money times %d', (unit) => {
    expectNear(
      geske.solveTwoEquations(45.6336337 * unit, 0.730645, oneDebt(100 * unit, 0.05)).volatility,
      0.25,
      1e-7,
    );
  });

  test('solves at a rate of 0.8516, and warns that it looks like a percentage', () => {
    const { assets, volatility, warnings } = geske.solveTwoEquations(
      1311.74,
      0.11,
      oneDebt(20010.75, 0.8516),
    );
    expectNear(assets, 9850.96, 0.005);
    expectNear(volatility, 0.014647, 5e-7);
    expect(warnings).toEqual([expect.stringMatching(/looks like a percentage/)]);
  });
});
