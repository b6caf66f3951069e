import { checkInteger, checkPositive } from '../numerics/errors.js';
import type { Numbers } from '../numerics/statistics.js';

/**
 * Counts in equal bins, ready to spread into a series: `x` holds the bins' centres and `y` the counts.
 * Values that are missing or outside [from, to] are counted in `outside`.
 */
export function histogram(
  values: Numbers,
  { from, to, bins = 50 }: { from: number; to: number; bins?: number },
): { x: number[]; y: number[]; outside: number } {
  checkPositive("A histogram's span", to - from);
  checkInteger('bins', bins, 1, 100_000);
  const width = (to - from) / bins;
  const y = new Array<number>(bins).fill(0);
  let outside = 0;
  for (const value of values) {
    if (value >= from && value <= to) y[Math.min(bins - 1, Math.floor((value - from) / width))]++;
    else outside++;
  }
  return { x: y.map((_, bin) => from + (bin + 0.5) * width), y, outside };
}
