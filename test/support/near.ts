import { expect } from 'vitest';

export function expectNear(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectRelative(actual, expected, tolerance) {
  expectNear(actual, expected, tolerance * Math.abs(expected));
}
