// Failures by thinning, with exactly the distribution of the Bernoulli method.
//
// States are cut into boxes. Within a box each bank's intensity has an upper bound, and the running sum of those bounds
// is built once and kept. A Poisson process along that sum proposes a few banks, and each is accepted with probability
// intensity/bound. So a bank is accepted at least once with probability 1 − exp(−intensity), and most are never visited.
import type { Random } from '../../numerics/random.js';
import { clamp } from '../../numerics/statistics.js';
import { type Bank, logOddsOf, slopeList } from './bank.js';
import { INDEX_COUNT } from './economy.js';
import { type FailureSampler, hazardOf, indicesOf } from './failures.js';
import type { Path } from './path.js';

/** A box's side, in the log-odds of a typical bank. Smaller boxes give tighter bounds, but more must be built. */
const SIDE = 0.5;
/** Boxes are numbered within this many sides of the origin. Beyond, every bank is visited. */
const REACH = 63;
const HASH_BITS = 14;
const BEYOND = 2 ** 28;
/** A bank with a higher bound is visited, since it would be proposed over and over, long after it had failed. */
const MOST_THINNED = 0.5;
/** A sum is kept for each block of this many banks, so that the sums fit the processor's cache. */
const BLOCK = 8;
/** Sums to keep, at 4 bytes each. They depend on the box alone, so dropping them changes no result. */
const MOST_KEPT = 4_000_000;

/** Banks that see the same state. Each kept box has a slot. */
class Group {
  /** For each slot, the running sum of the bounds after each block, to which the visited banks add nothing. */
  private readonly sums: Float32Array;
  /** For each slot, the end of its sum. */
  readonly totals: Float32Array;
  readonly visitCounts: Int32Array;
  private readonly blockCount: number;
  /** On the path in hand. */
  readonly failed: Uint8Array;
  readonly visited: number[][] = [];
  /** A hash table of box numbers plus one, each followed by its slot. A Map is several times slower. */
  private readonly directory = new Int32Array(2 << HASH_BITS);
  /** The log-odds and then the four slopes, for each bank. */
  private readonly terms: Float64Array;
  /** Boxes to a unit of each state variable. */
  private readonly densities: Float64Array;
  /** The bound is a product with one factor for each state variable, so boxes in line share theirs. */
  private readonly factors: (Float64Array | undefined)[] = new Array<undefined>(4 * 128);
  /** The state in hand, and its box. */
  private box = 0;
  private readonly state = new Float64Array(4);
  private readonly indices: { stock: number; house: number };

  constructor(
    readonly places: Int32Array,
    members: readonly Bank[],
    private readonly kappa: number,
    slotCount: number,
  ) {
    const slopes = members.map(({ pdSlopes }) => slopeList(pdSlopes));
    this.terms = new Float64Array(5 * members.length);
    members.forEach(({ pd }, member) => this.terms.set([logOddsOf(pd), ...slopes[member]], 5 * member));
    this.densities = this.state.map(
      (_, k) => Math.sqrt(slopes.reduce((total, own) => total + own[k] ** 2, 0) / members.length) / SIDE,
    );
    this.indices = indicesOf(members[0]);
    this.failed = new Uint8Array(members.length);
    this.blockCount = Math.ceil(members.length / BLOCK);
    this.sums = new Float32Array(this.blockCount * slotCount);
    this.totals = new Float32Array(slotCount);
    this.visitCounts = new Int32Array(slotCount);
  }

  /** Whether a bank's intensity exceeds `level`, in the quarter last given to `slotAt`. */
  exceeds(member: number, level: number): boolean {
    const { terms, state, kappa } = this;
    const at = 5 * member;
    const logOdds =
      terms[at] +
      terms[at + 1] * state[0] +
      terms[at + 2] * state[1] +
      terms[at + 3] * state[2] +
      terms[at + 4] * state[3];
    // The intensity, ln(1 + odds), lies between odds·(1 − odds/2) and the odds.
    const odds = Math.exp(logOdds);
    return (
      kappa * odds > level && (kappa * odds * (1 - odds / 2) > level || kappa * hazardOf(logOdds) > level)
    );
  }

  slotAt({ logIndices, short, long }: Path, quarter: number): number {
    const { state, densities } = this;
    state[0] = logIndices[this.indices.stock * short.length + quarter];
    state[1] = logIndices[this.indices.house * short.length + quarter];
    state[2] = short[quarter] - short[0];
    state[3] = long[quarter] - long[0];
    let box = 0;
    for (let k = 0; k < 4; k++) {
      const place = state[k] * densities[k] + REACH + 0.5;
      box |= place >= 0 && place < 2 * REACH + 1 ? place << (7 * k) : BEYOND;
    }
    this.box = box;
    const { directory } = this;
    let at = 2 * (Math.imul(box, 0x9e3779b1) >>> (32 - HASH_BITS));
    while (directory[at] !== 0 && directory[at] !== box + 1) at = (at + 2) & (directory.length - 1);
    if (directory[at] === 0) {
      if (this.visited.length === this.totals.length) {
        directory.fill(0);
        this.visited.length = 0;
      }
      directory[at] = box + 1;
      directory[at + 1] = this.build();
    }
    return directory[at + 1];
  }

  /**
   * The living bank that accepts a point of a slot's sum, or −1. A bank's stretch of the sum is as long as its bound, and
   * it accepts a point in the part as long as its intensity.
   */
  taker(slot: number, point: number): number {
    const { sums, blockCount } = this;
    const block = locate(sums, slot * blockCount, blockCount, point) - slot * blockCount;
    const stock = this.factor(0);
    const house = this.factor(1);
    const short = this.factor(2);
    const long = this.factor(3);
    let level = block > 0 ? point - sums[slot * blockCount + block - 1] : point;
    const end = Math.min(stock.length, (block + 1) * BLOCK);
    for (let member = block * BLOCK; member < end; member++) {
      const bound = stock[member] * house[member] * short[member] * long[member];
      if (!(bound <= MOST_THINNED)) continue;
      if (level < bound) return !this.failed[member] && this.exceeds(member, level) ? member : -1;
      level -= bound;
    }
    return -1;
  }

  private factor(k: number): Float64Array {
    const place = (this.box >> (7 * k)) & 127;
    return (this.factors[4 * place + k] ??= this.newFactor(k, place));
  }

  /** The most that state variable k can multiply each bank's odds by, at one place. The first carries the odds too. */
  private newFactor(k: number, place: number): Float64Array {
    const side = this.densities[k] > 0 ? 1 / this.densities[k] : 0;
    return new Float64Array(this.places.length).map((_, member) => {
      const slope = this.terms[5 * member + k + 1];
      const most = (slope * (place - REACH) + Math.abs(slope) / 2) * side;
      return k === 0 ? this.kappa * Math.exp(this.terms[5 * member] + most) : Math.exp(most);
    });
  }

  /** Fills the next slot, and gives its number. */
  private build(): number {
    const [stock, house, short, long] = [0, 1, 2, 3].map((k) => this.factor(k));
    const { sums, blockCount } = this;
    const visited: number[] = [];
    const slot = this.visited.push(visited) - 1;
    const most = this.box < BEYOND ? MOST_THINNED : -1;
    // The margin covers the rounding of each sum, and of the one before, to single precision.
    const margin = 1 + 2 ** -22;
    let total = 0;
    for (let block = 0, member = 0; block < blockCount; block++) {
      for (const end = Math.min(stock.length, member + BLOCK); member < end; member++) {
        const bound = stock[member] * house[member] * short[member] * long[member];
        if (bound <= most) total += bound;
        else visited.push(member);
      }
      sums[slot * blockCount + block] = total *= margin;
    }
    this.totals[slot] = total;
    this.visitCounts[slot] = visited.length;
    return slot;
  }
}

/** The riskiest banks come first in each group, which keeps most searches within a few lines of the cache. */
function groupsOf(banks: readonly Bank[], kappa: number): Group[] {
  const places = new Map<number, number[]>();
  for (const place of [...banks.keys()].sort((a, b) => banks[b].pd - banks[a].pd)) {
    const { stock, house } = indicesOf(banks[place]);
    const key = stock * INDEX_COUNT + house;
    if (places.get(key)?.push(place) === undefined) places.set(key, [place]);
  }
  const slotCount = clamp(Math.floor((MOST_KEPT * BLOCK) / banks.length), 1, 2 ** (HASH_BITS - 1));
  return [...places.values()].map(
    (some) =>
      new Group(
        Int32Array.from(some),
        some.map((place) => banks[place]),
        kappa,
        slotCount,
      ),
  );
}

/** The first of `count` places from `first` whose sum is above `point`. It halves without a branch to mispredict. */
function locate(sums: Float32Array, first: number, count: number, point: number): number {
  let low = first;
  for (let left = count; left > 1;) {
    const half = left >> 1;
    low += half & -Number(sums[low + half - 1] <= point);
    left -= half;
  }
  return low;
}

/** One group on one path. */
function thin(group: Group, path: Path, random: Random, fail: (place: number, time: number) => void): void {
  const { places, totals, failed, visitCounts } = group;
  failed.fill(0);
  let clock = random.exponential();
  for (let quarter = 0; quarter < path.quarters; quarter++) {
    const slot = group.slotAt(path, quarter);
    for (let k = 0; k < visitCounts[slot]; k++) {
      const member = group.visited[slot][k];
      if (failed[member] || !group.exceeds(member, random.exponential())) continue;
      failed[member] = 1;
      fail(places[member], quarter + random.uniform());
    }
    for (; clock < totals[slot]; clock += random.exponential()) {
      const member = group.taker(slot, clock);
      if (member < 0) continue;
      failed[member] = 1;
      fail(places[member], quarter + random.uniform());
    }
    clock -= totals[slot];
  }
}

export function thinningSamplers(banks: readonly Bank[], kappa: number): FailureSampler[] {
  return groupsOf(banks, kappa).map(
    (group) => (path, random, onFailure) => thin(group, path, random, onFailure),
  );
}
