import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bivariateNormalCdf, normalCdf } from '../../lib/index.js';
import { expectNear, expectRelative } from '../support/near.js';
import { reference } from '../support/shared.js';

test("agrees with Haug's table and the exact limits in QuantLib's tests", (context) => {
  const { rows, absTolerance } = reference(context, 'bivariate-normal');
  for (const [a, b, rho, cdf] of rows) expectNear(bivariateNormalCdf(a, b, rho), cdf, absTolerance);
});

test('is 1/4 + asin(rho)/2π at the origin', () => {
  for (const size of [0, 0.1, 0.5, 0.69, 0.71, 0.89, 0.9, 0.99999, 1 - 1e-15, 1])
    for (const rho of [size, -size])
      expectNear(bivariateNormalCdf(0, 0, rho), 0.25 + Math.asin(rho) / (2 * Math.PI), 1e-15);
});

// From mpmath at 40 digits, integrating φ(x)·Φ((b − ρx)/√(1 − ρ²)).
test.each([
  [-1.3, 0.4, 0.69, 0.095159201254731],
  [-2, 1.5, -0.89, 0.002856328886257404],
  [0.3, 0.31, 0.9999, 0.6171511558535735],
  [-10, -9, 0.6, 9.428362381065582e-28],
  [-12, 3, -0.57735, 1.030763616287612e-39],
  [-5, -5, -0.8, 2.1659607561810657e-58],
  [-20, -20.5, 0.95, 6.969825528067551e-95],
])('keeps its digits at (%d, %d, %d)', (a, b, rho, expected) => {
  expectRelative(bivariateNormalCdf(a, b, rho), expected, 1e-11);
  expectNear(bivariateNormalCdf(a, b, rho), expected, 1e-15);
});

test('takes infinite bounds at any correlation', () => {
  for (const rho of [-1, -0.95, 0, 0.4, 1]) {
    expect(bivariateNormalCdf(Infinity, -1.2, rho)).toBe(normalCdf(-1.2));
    expect(bivariateNormalCdf(Infinity, Infinity, rho)).toBe(1);
    expect(bivariateNormalCdf(-Infinity, Infinity, rho)).toBe(0);
  }
});

test('its two halves add up to the margin', () => {
  const bound = fc.integer({ min: -9000, max: 9000 }).map((k) => k / 1000);
  const correlation = fc.integer({ min: -800, max: 800 }).map((k) => Math.tanh(k / 100));
  fc.assert(
    fc.property(bound, bound, correlation, (a, b, rho) => {
      expectNear(bivariateNormalCdf(a, b, rho) + bivariateNormalCdf(a, -b, -rho), normalCdf(a), 3e-15);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('never falls as a bound rises, far in the tail', () => {
  for (const step of [1e-6, 1e-8]) {
    const values = Array.from({ length: 10 }, (_, i) => bivariateNormalCdf(-6.9, 6.9 + i * step, -0.999));
    expect(values).toEqual(values.toSorted((a, b) => a - b));
  }
});

test('names a bad argument', () => {
  expect(() => bivariateNormalCdf(0, 0, 1.01)).toThrow(/correlation must be from -1 to 1/);
  expect(() => bivariateNormalCdf(NaN, 0, 0)).toThrow(/bound/);
});
