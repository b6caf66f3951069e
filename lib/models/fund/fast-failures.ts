// Failures by thinning, with exactly the distribution of the Bernoulli method.
//
// States are cut into boxes. Within a box each bank's intensity has an upper bound, and the running sum of those bounds
// is built once and kept. A Poisson process along that sum proposes a few banks, and each is accepted with probability
// intensity/bound. So a bank is accepted at least once with probability 1 − exp(−intensity), and most are never visited.
import { countBelow } from '../../numerics/statistics.js';
import { type Bank, logOddsOf, type State, STATE_VARIABLES } from './bank.js';
import { type FailureSampler, hazardOf, newState, readState } from './failures.js';

/** A box's side, in the log-odds of a typical bank. Smaller boxes give tighter bounds, but more must be built. */
const SIDE = 0.7;
/** Boxes are numbered within this many sides of the origin, and states beyond are not thinned. */
const REACH = 63;
/** About 48 MB. The sums depend on the box alone, so dropping them changes no result. */
const MOST_KEPT = 6_000_000;

/** Banks that see the same state. */
class Group {
  private readonly starts: Float64Array;
  /** Four for each bank. */
  private readonly slopes: Float64Array;
  /** Boxes to a unit of each state variable. */
  private readonly densities: Float64Array;
  private readonly boxes = new Map<number, Float64Array>();
  private readonly point = new Float64Array(4);

  constructor(
    readonly places: readonly number[],
    readonly members: readonly Bank[],
    private readonly kappa: number,
    private readonly mostBoxes: number,
  ) {
    this.starts = Float64Array.from(members, ({ pd }) => logOddsOf(pd));
    this.slopes = Float64Array.from(members.flatMap(({ pdSlopes }) => STATE_VARIABLES.map((name) => pdSlopes?.[name] ?? 0)));
    this.densities = Float64Array.from(STATE_VARIABLES, (name) => {
      const squares = members.reduce((total, { pdSlopes }) => total + (pdSlopes?.[name] ?? 0) ** 2, 0);
      return Math.sqrt(squares / members.length) / SIDE;
    });
  }

  /** Whether a bank's intensity exceeds `level`, in the state last given to `boundsAt`. */
  exceeds(member: number, level: number): boolean {
    let logOdds = this.starts[member];
    for (let k = 0; k < 4; k++) logOdds += this.slopes[4 * member + k] * this.point[k];
    return this.kappa * Math.exp(logOdds) > level && this.kappa * hazardOf(logOdds) > level;
  }

  /** The running sum of the bounds in the box that holds `state`. */
  boundsAt(state: State): Float64Array | undefined {
    const { point, densities, boxes } = this;
    point[0] = state.stock;
    point[1] = state.house;
    point[2] = state.short;
    point[3] = state.long;
    let key = 0;
    for (let k = 0; k < 4; k++) {
      const place = Math.floor(point[k] * densities[k] + 0.5);
      if (!(Math.abs(place) <= REACH)) return undefined;
      key = (key << 7) | (place + REACH);
    }
    let bounds = boxes.get(key);
    if (bounds) return bounds;
    if (boxes.size >= this.mostBoxes) boxes.clear();
    boxes.set(key, (bounds = this.build()));
    return bounds;
  }

  private build(): Float64Array {
    const { slopes, starts, densities, kappa } = this;
    const centre = this.point.map((value, k) => Math.floor(value * densities[k] + 0.5) / densities[k] || 0);
    const half = densities.map((density) => (density > 0 ? 0.5 / density : 0));
    const bounds = new Float64Array(starts.length);
    for (let member = 0, total = 0; member < starts.length; member++) {
      let most = starts[member];
      for (let k = 0; k < 4; k++) most += slopes[4 * member + k] * centre[k] + Math.abs(slopes[4 * member + k]) * half[k];
      // ln(1 + eˣ) ≤ eˣ, which is quicker.
      bounds[member] = total += kappa * (most < -2 ? Math.exp(most) : hazardOf(most));
    }
    return bounds;
  }
}

function groupsOf(banks: readonly Bank[], kappa: number): Group[] {
  const places = new Map<string, number[]>();
  banks.forEach(({ region = 1, moneyCenter = false }, place) => {
    const key = `${region} ${moneyCenter}`;
    if (places.get(key)?.push(place) === undefined) places.set(key, [place]);
  });
  const mostBoxes = Math.min(5000, MOST_KEPT / banks.length);
  return [...places.values()].map((some) => new Group(some, some.map((place) => banks[place]), kappa, mostBoxes));
}

export function thinningSampler(banks: readonly Bank[], kappa: number): FailureSampler {
  const groups = groupsOf(banks, kappa);
  const failed = new Uint8Array(banks.length);
  const state = newState();
  return (path, random, onFailure) => {
    failed.fill(0);
    const fail = (place: number, quarter: number): void => {
      failed[place] = 1;
      onFailure(place, quarter + random.uniform());
    };
    let clock = random.exponential();
    for (const group of groups) {
      const { places } = group;
      for (let quarter = 0; quarter < path.quarters; quarter++) {
        const bounds = group.boundsAt(readState(path, group.members[0], quarter, state));
        const total = bounds ? bounds[bounds.length - 1] : Infinity;
        if (!bounds || total > places.length / 2) {
          // Proposals would be nearly as many as banks, so each bank gets a draw of its own.
          for (let member = 0; member < places.length; member++)
            if (!failed[places[member]] && group.exceeds(member, random.exponential())) fail(places[member], quarter);
          continue;
        }
        for (; clock < total; clock += random.exponential()) {
          // A bank's stretch of the sum is as long as its bound. It accepts a point in the part as long as its intensity.
          const member = countBelow(bounds, clock);
          const offset = clock - (member > 0 ? bounds[member - 1] : 0);
          if (!failed[places[member]] && group.exceeds(member, offset)) fail(places[member], quarter);
        }
        clock -= total;
      }
    }
  };
}
