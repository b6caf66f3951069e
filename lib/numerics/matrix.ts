import { EigenvalueDecomposition, Matrix as DenseMatrix } from 'ml-matrix';

/** A matrix as an array of rows. */
export type Matrix = readonly (readonly number[])[];

export function squareMatrix(size: number, entry: (row: number, column: number) => number): number[][] {
  return Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => entry(row, column)),
  );
}

export interface Spectrum {
  /** Eigenvalues, largest first. */
  values: number[];
  /** `vectors[k]` is the unit eigenvector of `values[k]`. */
  vectors: number[][];
}

export function symmetricEigen(matrix: Matrix): Spectrum {
  const dense = new DenseMatrix(matrix.map((row) => [...row]));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(dense, {
    assumeSymmetric: true,
  });
  return {
    values: [...realEigenvalues].reverse(),
    vectors: eigenvectorMatrix.transpose().to2DArray().reverse(),
  };
}

/** The symmetric matrix with the same eigenvectors and each eigenvalue λ replaced by `change(λ)`. */
export function mapEigenvalues(matrix: Matrix, change: (eigenvalue: number) => number): number[][] {
  const { values, vectors } = symmetricEigen(matrix);
  const changed = values.map(change);
  return squareMatrix(matrix.length, (row, column) =>
    changed.reduce((total, value, k) => total + value * (vectors[k][row] * vectors[k][column]), 0),
  );
}

/** The symmetric S with S·S = `matrix`. Unlike a Cholesky factor it exists for a singular matrix too. */
export function symmetricRoot(matrix: Matrix): number[][] {
  return mapEigenvalues(matrix, (eigenvalue) => Math.sqrt(Math.max(0, eigenvalue)));
}
