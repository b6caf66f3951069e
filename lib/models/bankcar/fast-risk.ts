// Fast path: the risk of `riskBySorting`, from the worst scenarios alone.
// A guess at the bar only affects the time taken, since a tail that proves too short is gathered again.
import { dot } from '../../numerics/statistics.js';
import { type Risk, riskFromTail, type Yardstick } from './risk.js';
import type { ScenarioTree } from './scenario-tree.js';

const MOST_EDGES = 64;

export class TailFinder {
  /** Scenarios at the edge of earlier banks' tails. A similar bank's bar is about its loss in one of them. */
  private readonly edges: number[][] = [];
  private readonly falling: Float64Array;
  private readonly places: Int32Array;
  private readonly buckets: Int32Array;
  private readonly bucketEnds: Int32Array;

  constructor(
    private readonly tree: ScenarioTree,
    private readonly yardstick: Yardstick,
  ) {
    const count = tree.order.length;
    this.falling = new Float64Array(count);
    this.places = new Int32Array(count);
    this.buckets = new Int32Array(count);
    this.bucketEnds = new Int32Array(2 * count + 2);
  }

  risk(weights: readonly number[]): Risk {
    const { tree, places, edges } = this;
    let guess = 0;
    for (const edge of edges) guess = Math.max(guess, dot(weights, edge));
    let found = 0;
    for (const share of [0.99, 0.93, 0.8, 0.5, 0]) {
      found = tree.gather(weights, share * guess);
      this.sort(found, share * guess);
      if (this.isLongEnough(found)) break;
    }
    const falling = this.falling.subarray(0, found);
    const risk = riskFromTail(weights, falling, (count) => tree.meanRates(places, 0, count), this.yardstick);

    const needed = Math.max(risk.characteristicCount, this.yardstick.slopeRanks[1]);
    if (found > 1.25 * needed && risk.car > 0 && edges.length < MOST_EDGES) {
      edges.push(tree.meanRates(places, needed - 1, Math.ceil(1.1 * needed)));
    }
    return risk;
  }

  /** Whether the tail holds CaR's neighbours, and reaches the point where its mean falls to CaR. */
  private isLongEnough(found: number): boolean {
    if (found === this.falling.length) return true;
    if (found < this.yardstick.slopeRanks[1]) return false;
    let total = 0;
    for (let i = 0; i < found; i++) total += this.falling[i];
    return total / found <= this.falling[this.yardstick.carRank - 1];
  }

  /** Puts the gathered losses in falling order, with ties in the scenarios' order: into buckets, then by insertion. */
  private sort(found: number, bar: number): void {
    const { falling, places, buckets, bucketEnds } = this;
    const { losses, places: gathered, order } = this.tree;
    // A tail thins out roughly as a power of the loss, so (bar ÷ loss)⁴ fills the buckets about evenly.
    const bucketCount = 2 * found;
    bucketEnds.fill(0, 0, bucketCount + 2);
    let fullest = 0;
    for (let i = 0; i < found; i++) {
      const squared = (bar / losses[i]) ** 2;
      buckets[i] = (bucketCount * squared * squared) | 0;
      fullest = Math.max(fullest, ++bucketEnds[buckets[i] + 1]);
    }
    if (fullest > 200) {
      this.sortByComparison(found);
      return;
    }
    for (let bucket = 1; bucket <= bucketCount; bucket++) bucketEnds[bucket] += bucketEnds[bucket - 1];
    for (let i = 0; i < found; i++) {
      const at = bucketEnds[buckets[i]]++;
      falling[at] = losses[i];
      places[at] = gathered[i];
    }
    for (let i = 1; i < found; i++) {
      const loss = falling[i];
      if (falling[i - 1] > loss) continue;
      const place = places[i];
      let at = i;
      for (
        ;
        at > 0 &&
        (falling[at - 1] < loss || (falling[at - 1] === loss && order[places[at - 1]] > order[place]));
        at--
      ) {
        falling[at] = falling[at - 1];
        places[at] = places[at - 1];
      }
      falling[at] = loss;
      places[at] = place;
    }
  }

  /** For crowded buckets, as with many ties or no bar, where insertion would take quadratic time. */
  private sortByComparison(found: number): void {
    const { losses, places, order } = this.tree;
    const ranked = Array.from({ length: found }, (_, i) => i);
    ranked.sort((a, b) => losses[b] - losses[a] || order[places[a]] - order[places[b]]);
    ranked.forEach((i, rank) => {
      this.falling[rank] = losses[i];
      this.places[rank] = places[i];
    });
  }
}
