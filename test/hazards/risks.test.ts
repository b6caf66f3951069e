import fc from 'fast-check';
import { expect, test } from 'vitest';
import { competingRisks, hazards, Random, sum } from '../../lib/index.js';
import { expectNear, expectRelative } from '../support/near.js';

test('the identities of eq. 9–17 hold for any sources, hedged set and horizon', () => {
  const source = fc.tuple(
    fc.integer({ min: 1, max: 500 }).map((k) => k / 1000),
    fc.boolean(),
  );
  fc.assert(
    fc.property(
      fc.array(source, { minLength: 1, maxLength: 12 }),
      fc.integer({ min: 1, max: 40 }),
      (sources, steps) => {
        const [deltas, hedged, horizon] = [
          sources.map(([delta]) => delta),
          sources.map(([, flag]) => flag),
          steps / 4,
        ];
        const {
          survival: alpha,
          failure: beta,
          byCause: epsilon,
          shares: eta,
          alone,
          without,
        } = competingRisks(deltas, { horizon });
        expectNear(alpha + beta, 1, 1e-15);
        expectNear(sum(epsilon), beta, 1e-14);
        deltas.forEach((_, i) => {
          expectNear(alone[i], 1 - alpha ** eta[i], 1e-12);
          expectNear(without[i], 1 - alpha ** ((beta - epsilon[i]) / beta), 1e-12);
          expect(alone[i]).toBeGreaterThanOrEqual(epsilon[i] - 1e-15);
        });
        const open = sum(epsilon.filter((_, i) => !hedged[i]));
        const { byCause, failure } = competingRisks(deltas, { horizon, hedged });
        byCause.forEach((pi, i) =>
          expectNear(pi, hedged[i] ? 0 : (epsilon[i] / open) * (1 - alpha ** (open / beta)), 1e-12),
        );
        expectNear(sum(byCause), failure, 1e-14);
      },
    ),
    { seed: 1 },
  );
});

test.each([1, 2.5])('simulated lifetimes of Weibull shape %d confirm the formulas', (shape) => {
  const [random, deltas, counts] = [new Random(), [0.05, 0.3, 0.02], [0, 0, 0]];
  for (let trial = 0; trial < 40_000; trial++) {
    const lives = deltas.map((delta, i) =>
      i === 1 ? Infinity : (random.exponential() / delta) ** (1 / shape),
    );
    if (Math.min(...lives) < 3) counts[lives.indexOf(Math.min(...lives))]++;
  }
  competingRisks(deltas, { horizon: 3, hedged: [1], shape }).byCause.forEach((chance, i) =>
    expectNear(counts[i] / 40_000, chance, 0.01),
  );
});

test('equal periods chain into one long one', () => {
  const chained = hazards.chainRisks([
    [0.1, 0.2],
    [0.1, 0.2],
    [0.1, 0.2],
  ]);
  expectNear(chained.survival, Math.exp(-0.9), 1e-15);
  expectNear(chained.byCause[0], (1 - Math.exp(-0.9)) / 3, 1e-15);
});

test('handles no risk, tiny risk and an endless horizon, and names bad input', () => {
  expect(competingRisks([0, 0.1], { hedged: [1], horizon: Infinity })).toMatchObject({
    survival: 1,
    failure: 0,
    byCause: [0, 0],
  });
  expectRelative(competingRisks([1e-20]).failure, 1e-20, 1e-15);
  expect(competingRisks([1, 3], { horizon: Infinity }).byCause).toEqual([0.25, 0.75]);
  expect(() => competingRisks([0.1, -1])).toThrow(/Hazard 1 must be zero or more/);
  expect(() => competingRisks([0.1], { hedged: [1] })).toThrow(/hedged source/);
});
