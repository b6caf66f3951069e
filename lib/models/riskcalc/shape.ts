// Forces a curve of default rates into a shape.
import { argMax, sum } from '../../numerics/statistics.js';

export const SHAPES = ['rising', 'falling', 'u', 'auto'] as const;
export type Shape = (typeof SHAPES)[number];

/** 'auto' takes a U only where it gains this much log-likelihood over the better monotone curve. */
const GAIN_FOR_U = 4;

/** Pools adjacent violators: the rising sequence nearest to `rates`, with `counts` as weights. */
function rising(rates: number[], counts: number[]): number[] {
  const pools: { rate: number; count: number; size: number }[] = [];
  rates.forEach((rate, k) => {
    const pool = { rate, count: counts[k], size: 1 };
    for (let last = pools.at(-1); last && last.rate >= pool.rate; last = pools.at(-1)) {
      pool.rate = (pool.rate * pool.count + last.rate * last.count) / (pool.count + last.count);
      pool.count += last.count;
      pool.size += last.size;
      pools.pop();
    }
    pools.push(pool);
  });
  return pools.flatMap(({ rate, size }) => new Array<number>(size).fill(rate));
}

function falling(rates: number[], counts: number[]): number[] {
  return rising([...rates].reverse(), [...counts].reverse()).reverse();
}

export function constrain(rates: number[], counts: number[], shape: Shape): number[] {
  if (shape === 'rising') return rising(rates, counts);
  if (shape === 'falling') return falling(rates, counts);
  // A curve falls before its turn and rises from it, so the first turn is all rising and the last all falling.
  const curves = Array.from({ length: rates.length + 1 }, (_, turn) => [
    ...falling(rates.slice(0, turn), counts.slice(0, turn)),
    ...rising(rates.slice(turn), counts.slice(turn)),
  ]);
  const likelihoods = curves.map((curve, turn) => {
    const terms = curve.map((p, k) => counts[k] * (rates[k] * Math.log(p) + (1 - rates[k]) * Math.log1p(-p)));
    return sum(terms) - (shape === 'auto' && turn > 0 && turn < rates.length ? GAIN_FOR_U : 0);
  });
  return curves[argMax(likelihoods)];
}
