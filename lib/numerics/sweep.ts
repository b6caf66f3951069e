import { check } from './errors.js';

/** One choice from each list of a grid. */
export type GridPoint<Grid extends Record<string, readonly unknown[]>> = {
  [Name in keyof Grid]: Grid[Name][number];
};

const MOST_POINTS = 1_000_000;

/**
 * Runs `evaluate` at every combination of the grid's values, the last name varying fastest.
 * Each row holds the parameters and the results, ready for a table or a chart. A result that is a plain
 * number goes in the column `value`.
 */
export function sweep<Grid extends Record<string, readonly unknown[]>, Result extends object | number>(
  grid: Grid,
  evaluate: (point: GridPoint<Grid>) => Result,
): (GridPoint<Grid> & (Result extends number ? { value: number } : Result))[];
export function sweep(
  grid: Record<string, readonly unknown[]>,
  evaluate: (point: Record<string, unknown>) => object | number,
): object[] {
  let points: Record<string, unknown>[] = [{}];
  for (const [name, values] of Object.entries(grid)) {
    check(
      Array.isArray(values) && values.length > 0,
      `The grid's ${name}`,
      'a list of values',
      JSON.stringify(values),
    );
    const size = points.length * values.length;
    check(size <= MOST_POINTS, "The grid's size", 'at most 1,000,000 points', size);
    points = points.flatMap((point) => values.map((value: unknown) => ({ ...point, [name]: value })));
  }
  return points.map((point) => {
    const result = evaluate(point);
    check(!(result instanceof Promise), "A sweep's result", 'a number or an object', 'a promise');
    return { ...point, ...(typeof result === 'number' ? { value: result } : result) };
  });
}
