import { expect, test } from 'vitest';
import { nearestCorrelation, repairCorrelation } from '../../lib/numerics/correlation-repair.js';
import { squareMatrix, symmetricRoot } from '../../lib/numerics/matrix.js';
import { dot } from '../../lib/numerics/statistics.js';
import { expectNear } from '../support/near.js';
import { reference } from '../support/shared.js';

const equicorrelated = (size, rho) => squareMatrix(size, (i, j) => (i === j ? 1 : rho));

test("the nearest correlation matrix is Higham's", (context) => {
  const { input, nearest } = reference(context, 'nearest-correlation');
  const { matrix, converged } = nearestCorrelation(input);
  expect(converged).toBe(true);
  matrix.forEach((row, i) => row.forEach((entry, j) => expectNear(entry, nearest[i][j], 1e-6)));
});

test('an impossible matrix is refused with its eigenvalue', () => {
  expect(() => repairCorrelation(equicorrelated(5, -0.5))).toThrow('eigenvalue -1,');
});

test('a rounding-size defect is repaired and reported', () => {
  // The eigenvalue is 1 + 4ρ, so the nearest possible ρ is −0.25.
  const repair = repairCorrelation(equicorrelated(5, -0.252));
  expect(repair.repaired).toBe(true);
  expectNear(repair.smallestEigenvalue, -0.008, 1e-12);
  expectNear(repair.largestChange, 0.002, 1e-10);
  expectNear(repair.matrix[0][3], -0.25, 1e-10);
});

test('a valid matrix is left alone, even a singular one, and has a root', () => {
  const ones = equicorrelated(3, 1);
  expect(repairCorrelation(ones)).toMatchObject({ repaired: false, matrix: ones });
  const root = symmetricRoot(ones);
  expectNear(dot(root[0], root[2]), 1, 1e-12);
});

test('a malformed matrix is refused by row and column', () => {
  expect(() =>
    repairCorrelation([
      [1, 0.3],
      [0.4, 1],
    ]),
  ).toThrow('row 2, column 1');
  expect(() =>
    repairCorrelation([
      [1, 59],
      [59, 1],
    ]),
  ).toThrow('from -1 to 1, but is 59');
  expect(() => repairCorrelation([[1, 0], [0]])).toThrow('row 2');
});
