import { inverse, Matrix, QrDecomposition } from 'ml-matrix';
import { check, InputError } from './errors.js';
import { dot, mean, type Numbers, sum } from './statistics.js';

export interface LinearFit {
  /** By predictor, with the constant as `intercept`. */
  coefficients: Record<string, number>;
  /** The classical ones, which take errors as independent. */
  standardErrors: Record<string, number>;
  rSquared: number;
  rows: number;
  /** Rows that lack a predictor or the response. */
  leftOut: number;
}

/** Ordinary least squares with an intercept, by QR on centred and scaled columns. */
export function fitLinear(predictors: Record<string, Numbers>, response: Numbers): LinearFit {
  const names = Object.keys(predictors);
  const given = [...Object.values(predictors), response];
  for (const name of names)
    check(
      predictors[name].length === response.length,
      `The length of ${name}`,
      `${response.length}, like the response`,
      predictors[name].length,
    );
  const used = Array.from(response, (_, row) => row).filter((row) =>
    given.every((values) => Number.isFinite(values[row])),
  );
  const degrees = used.length - names.length - 1;
  if (degrees < 1 || names.length === 0)
    throw new InputError(
      `A regression needs a predictor, and more complete rows than coefficients. It has ${names.length} and ${used.length}.`,
    );

  const columns = given.map((values) => used.map((row) => values[row]));
  const centres = columns.map(mean);
  const centred = columns.map((values, j) => values.map((value) => value - centres[j]));
  const lengths = centred.map((values) => Math.sqrt(dot(values, values)) || 1);
  const design = new Matrix(used.map((_, i) => names.map((_, j) => centred[j][i] / lengths[j])));
  const factors = new QrDecomposition(design);
  const triangle = factors.upperTriangularMatrix;
  const redundant = triangle.diagonal().findIndex((pivot) => Math.abs(pivot) < 1e-10);
  if (redundant >= 0)
    throw new InputError(
      `${names[redundant]} is constant, or collinear with the predictors before it. Leave it out.`,
    );

  const target = centred[names.length];
  const solution = factors.solve(Matrix.columnVector(target));
  const residuals = design
    .mmul(solution)
    .to1DArray()
    .map((value, i) => target[i] - value);
  const variance = dot(residuals, residuals) / degrees;
  const slopes = solution.to1DArray().map((value, j) => value / lengths[j]);
  // The slopes' covariance is variance · root · root′.
  const root = inverse(triangle)
    .to2DArray()
    .map((row, j) => row.map((entry) => entry / lengths[j]));
  const atCentre = names.map((_, k) => sum(root.map((row, j) => row[k] * centres[j])));
  const named = (intercept: number, values: number[]): Record<string, number> => ({
    intercept,
    ...Object.fromEntries(names.map((name, j) => [name, values[j]])),
  });
  return {
    coefficients: named(centres[names.length] - dot(slopes, centres), slopes),
    standardErrors: named(
      Math.sqrt(variance * (1 / used.length + dot(atCentre, atCentre))),
      root.map((row) => Math.sqrt(variance * dot(row, row))),
    ),
    rSquared: 1 - dot(residuals, residuals) / dot(target, target),
    rows: used.length,
    leftOut: response.length - used.length,
  };
}
