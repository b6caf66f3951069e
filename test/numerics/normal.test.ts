import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { normalCdf, normalLogCdf, normalQuantile } from '../../lib/numerics/normal.js';
import { expectRelative } from '../support/near.js';

// All expected values are from mpmath at 60 digits.
describe('the normal distribution', () => {
  test.each([
    [-37, 5.725571222524577e-300],
    [-30.5, 1.3029379131780763e-204],
    [-20, 2.7536241186062337e-89],
    [-10, 7.619853024160525e-24],
    [-8, 6.220960574271784e-16],
    [-5.7, 5.990371401063528e-9],
    [-5.6, 1.071759025831093e-8],
    [-3, 0.0013498980316300946],
    [-1, 0.15865525393145705],
    [-0.7, 0.24196365222307303],
    [-0.5, 0.3085375387259869],
    [0.1, 0.539827837277029],
    [2, 0.9772498680518208],
    [6, 0.9999999990134123],
  ])('Φ(%d) is right to 1e-14, relatively', (x, expected) => expectRelative(normalCdf(x), expected, 1e-14));

  test.each([
    [1e-300, -37.0470962993612],
    [1e-100, -21.273453560965326],
    [1e-17, -8.493793224109599],
    [1e-11, -6.706023155495136],
    [1e-5, -4.264890793922825],
    [0.005, -2.575829303548901],
    [0.07, -1.4757910281791706],
    [0.08, -1.4050715603096327],
    [0.4999, -0.00025066283008800747],
    [0.975, 1.9599639845400538],
  ])('the quantile at %d is right to 1e-14, relatively', (p, expected) =>
    expectRelative(normalQuantile(p), expected, 1e-14),
  );

  test.each([
    [-1000, -500007.82669481216],
    [-40, -804.6084420137538],
    [-2, -3.783184333682032],
    [0.3, -0.4814101615884812],
    [6, -9.865876455243758e-10],
  ])('ln Φ(%d) keeps its digits', (x, expected) => expectRelative(normalLogCdf(x), expected, 1e-14));

  test('the quantile undoes Φ down to 1e-300', () => {
    const roundTrip = fc.property(fc.integer({ min: -37e6, max: -1e5 }), (millionths) => {
      expectRelative(normalQuantile(normalCdf(millionths / 1e6)), millionths / 1e6, 1e-13);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 1000 });
  });

  test('limits are exact, and what is no probability is refused', () => {
    expect([-Infinity, 0, Infinity, NaN].map(normalCdf)).toEqual([0, 0.5, 1, NaN]);
    expect([0, 0.5, 1].map(normalQuantile)).toEqual([-Infinity, 0, Infinity]);
    expect(() => normalQuantile(1.44)).toThrow('from 0 to 1, but is 1.44');
  });
});
