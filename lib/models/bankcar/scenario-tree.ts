// Fast path. Balances are never negative, so a box of scenarios loses at most what its highest corner does.
// A tree of such boxes finds the few scenarios over a bar without visiting the rest.
import type { Scenarios } from './scenarios.js';

/** The inner loops are written out for this many categories. Fewer are padded with zeros. */
export const WIDTH = 12;
const LEAF_SIZE = 16;
const DEEPEST = 100;

export class ScenarioTree {
  /** The scenario at each place of `rates`. */
  readonly order: Int32Array;
  /** The scenarios' rates, reordered so that each box is contiguous. */
  readonly rates: Float64Array;
  /** What the last `gather` found. */
  readonly places: Int32Array;
  readonly losses: Float64Array;

  // Boxes in depth-first order: highest corner, first place, and the next box that is not inside this one.
  private readonly corners: Float64Array;
  private readonly starts: Int32Array;
  private readonly skips: Int32Array;
  private boxes = 0;

  /** Boxes are split where it matters most to a bank with the `typical` weights. */
  constructor(
    { categories, count, rates }: Scenarios,
    private readonly typical: readonly number[],
  ) {
    this.order = new Int32Array(count).map((_, scenario) => scenario);
    this.rates = new Float64Array(count * WIDTH);
    for (let s = 0, at = 0; s < count; s++) {
      for (let j = 0; j < categories.length; j++) this.rates[s * WIDTH + j] = rates[at++];
    }
    this.places = new Int32Array(count + 1);
    this.losses = new Float64Array(count + 1);
    // Untouched memory costs nothing, so make room for the worst case of one scenario a leaf.
    this.corners = new Float64Array(2 * count * WIDTH);
    this.starts = new Int32Array(2 * count);
    this.skips = new Int32Array(2 * count);
    this.addBox(0, count, 0);
    this.starts[this.boxes] = count;
  }

  private addBox(start: number, end: number, depth: number): number {
    const { rates, corners } = this;
    const box = this.boxes++;
    this.starts[box] = start;
    const middle = end - start > LEAF_SIZE && depth < DEEPEST ? this.split(start, end) : start;
    if (middle > start && middle < end) {
      const lower = this.addBox(start, middle, depth + 1);
      const upper = this.addBox(middle, end, depth + 1);
      for (let j = 0; j < WIDTH; j++) {
        corners[box * WIDTH + j] = Math.max(corners[lower * WIDTH + j], corners[upper * WIDTH + j]);
      }
    } else {
      for (let at = start * WIDTH; at < end * WIDTH; at += WIDTH) {
        for (let j = 0; j < WIDTH; j++)
          corners[box * WIDTH + j] = Math.max(corners[box * WIDTH + j], rates[at + j]);
      }
    }
    this.skips[box] = this.boxes;
    return box;
  }

  /** Splits a box on the category that loosens its bound most, judged from a sample of its scenarios. */
  private split(start: number, end: number): number {
    const { rates, typical } = this;
    const stride = Math.ceil((end - start) / 256);
    const size = Math.ceil((end - start) / stride);
    let axis = 0;
    let widest = 0;
    let pivot = 0;
    for (let j = 0; j < typical.length; j++) {
      let highest = 0;
      let total = 0;
      for (let at = start * WIDTH + j; at < end * WIDTH; at += stride * WIDTH) {
        total += rates[at];
        highest = Math.max(highest, rates[at]);
      }
      const slack = typical[j] * (highest - total / size);
      if (slack <= widest) continue;
      axis = j;
      widest = slack;
      pivot = total / size;
    }
    return this.partition(start, end, axis, pivot);
  }

  /** Moves the scenarios whose rate on `axis` is over `pivot` to the end, and gives the first of their places. */
  private partition(start: number, end: number, axis: number, pivot: number): number {
    const { rates, order } = this;
    for (let left = start, right = end - 1; ; left++, right--) {
      while (left <= right && rates[left * WIDTH + axis] <= pivot) left++;
      while (left <= right && rates[right * WIDTH + axis] > pivot) right--;
      if (left > right) return left;
      const scenario = order[left];
      order[left] = order[right];
      order[right] = scenario;
      for (let a = left * WIDTH, b = right * WIDTH; a < (left + 1) * WIDTH; a++, b++) {
        const rate = rates[a];
        rates[a] = rates[b];
        rates[b] = rate;
      }
    }
  }

  /** Fills `places` and `losses` with every scenario that loses `bar` or more, and gives their number. */
  // prettier-ignore
  gather(weights: readonly number[], bar: number): number {
    const { rates: r, corners: c, starts, skips, places, losses, boxes } = this;
    const w = new Float64Array(WIDTH);
    w.set(weights);
    const w0 = w[0], w1 = w[1], w2 = w[2], w3 = w[3], w4 = w[4], w5 = w[5];
    const w6 = w[6], w7 = w[7], w8 = w[8], w9 = w[9], w10 = w[10], w11 = w[11];
    let found = 0;
    for (let box = 0; box < boxes; ) {
      // Both sums run in the plain version's order, so the bound holds and the losses agree to the last bit.
      const i = box * WIDTH;
      const bound = w0 * c[i] + w1 * c[i + 1] + w2 * c[i + 2] + w3 * c[i + 3] + w4 * c[i + 4] + w5 * c[i + 5]
        + w6 * c[i + 6] + w7 * c[i + 7] + w8 * c[i + 8] + w9 * c[i + 9] + w10 * c[i + 10] + w11 * c[i + 11];
      if (bound < bar) {
        box = skips[box];
        continue;
      }
      // Only a leaf starts before the next box does.
      for (let place = starts[box], end = starts[++box]; place < end; place++) {
        const k = place * WIDTH;
        const loss = w0 * r[k] + w1 * r[k + 1] + w2 * r[k + 2] + w3 * r[k + 3] + w4 * r[k + 4] + w5 * r[k + 5]
          + w6 * r[k + 6] + w7 * r[k + 7] + w8 * r[k + 8] + w9 * r[k + 9] + w10 * r[k + 10] + w11 * r[k + 11];
        places[found] = place;
        losses[found] = loss;
        found += +(loss >= bar); // no branch for the processor to guess wrongly
      }
    }
    return found;
  }

  /** The mean rates of the scenarios at `places[from]` up to, but not including, `places[to]`. */
  // prettier-ignore
  meanRates(places: Int32Array, from: number, to: number): number[] {
    const r = this.rates;
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0, s8 = 0, s9 = 0, s10 = 0, s11 = 0;
    for (let i = from; i < to; i++) {
      const k = places[i] * WIDTH;
      s0 += r[k]; s1 += r[k + 1]; s2 += r[k + 2]; s3 += r[k + 3]; s4 += r[k + 4]; s5 += r[k + 5];
      s6 += r[k + 6]; s7 += r[k + 7]; s8 += r[k + 8]; s9 += r[k + 9]; s10 += r[k + 10]; s11 += r[k + 11];
    }
    return [s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11].map((total) => total / (to - from));
  }
}

/** The mean of each weight over the banks, kept off zero so that every category can split a box. */
export function typicalWeights(banks: readonly (readonly number[])[], width: number): number[] {
  return Array.from(
    { length: width },
    (_, j) => banks.reduce((total, weights) => total + weights[j], 1e-3) / (banks.length + 1),
  );
}
