import { InputError } from '../../numerics/errors.js';
import { mapEigenvalues, squareMatrix } from '../../numerics/matrix.js';
import { covariance, dot } from '../../numerics/statistics.js';
import { isObserved } from './fit-category.js';

export interface Factor {
  name: string;
  /** One value a year, NaN where missing. */
  values: readonly number[];
}

const observedYears = ({ values }: Factor): number => values.filter(isObserved).length;

/**
 * Maximum-likelihood correlations of series that start in different years (Morrison's method).
 * The likelihood factors into one regression for each series on all the longer ones, over the years they share.
 * Each regression then extends the covariance matrix, so the longer series' early years inform the shorter ones.
 */
export function factorCorrelation(factors: readonly Factor[]): { matrix: number[][]; notes: string[] } {
  const longestFirst = [...factors].sort((a, b) => observedYears(b) - observedYears(a));
  const covariances: number[][] = [];
  const notes: string[] = [];
  let years = factors[0].values.map((_, year) => year);

  longestFirst.forEach((factor, k) => {
    years = years.filter((year) => isObserved(factor.values[year]));
    if (years.length < 3) {
      throw new InputError(
        `${factor.name} shares only ${years.length} years with the longer series, and 3 are needed.`,
      );
    }
    if (years.length < observedYears(factor)) {
      notes.push(
        `The correlations of ${factor.name} use ${years.length} of its ${observedYears(factor)} years, as other series have gaps.`,
      );
    }
    if (years.length <= k + 1) {
      notes.push(
        `${factor.name} has only ${years.length} years against ${k} other series, so the correlation matrix is singular.`,
      );
    }
    const series = longestFirst.slice(0, k + 1).map(({ values }) => years.map((year) => values[year]));
    const moment = (i: number, j: number): number => covariance(series[i], series[j], 'population');
    const withLonger = covariances.map((_, i) => moment(i, k));
    const inverse =
      k === 0 ? [] : mapEigenvalues(squareMatrix(k, moment), (value) => (value > 1e-12 ? 1 / value : 0));
    const slopes = inverse.map((row) => dot(row, withLonger));
    const residual = Math.max(0, moment(k, k) - dot(slopes, withLonger));

    const extended = covariances.map((row) => dot(row, slopes));
    covariances.forEach((row, i) => row.push(extended[i]));
    covariances.push([...extended, residual + dot(slopes, extended)]);
  });

  const place = factors.map((factor) => longestFirst.indexOf(factor));
  const flat = factors.find((_, i) => !(covariances[place[i]][place[i]] > 0));
  if (flat)
    throw new InputError(`${flat.name} does not vary in the years that it shares with the other series.`);
  const matrix = squareMatrix(factors.length, (i, j) => {
    const [row, column] = [place[i], place[j]];
    return i === j
      ? 1
      : covariances[row][column] / Math.sqrt(covariances[row][row] * covariances[column][column]);
  });
  return { matrix, notes };
}
