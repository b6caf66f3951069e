// One path of the economy, quarter by quarter (steps 1 and 2 of section 3.2).
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { repairCorrelation } from '../../numerics/correlation-repair.js';
import { checkInteger } from '../../numerics/errors.js';
import { DEFAULT_SEED, Random } from '../../numerics/random.js';
import { interpolate } from '../../numerics/statistics.js';
import { checkEconomy, type Economy, INDEX_COUNT, type Measure, STEP } from './economy.js';

/** The long rate is the three-year one. */
const LONG_QUARTERS = 12;
export const MOST_QUARTERS = 200;

function choleskyFactor({ correlation, loadings }: Economy): Float64Array {
  const { matrix } = repairCorrelation(correlation);
  // A hair of shrinkage lets a singular matrix be factored.
  const shrunk = matrix.map((row, i) => row.map((entry, j) => (i === j ? 1 : entry * (1 - 1e-9))));
  const rows = new CholeskyDecomposition(new Matrix(shrunk)).lowerTriangularMatrix.to2DArray();
  return Float64Array.from(rows.slice(loadings.length).flat());
}

/** Each series has its value at the start of every quarter, and one more at the end. */
export interface Path {
  quarters: number;
  /** The three-month and three-year zero rates. */
  short: Float64Array;
  long: Float64Array;
  /** exp(−∫r). */
  discount: Float64Array;
  /** The log of detrended index k in quarter q is at k·(quarters + 1) + q. It starts at zero. */
  logIndices: Float64Array;
}

export function emptyPath(quarters: number): Path {
  const [short, long, discount, logIndices] = [1, 1, 1, INDEX_COUNT].map(
    (count) => new Float64Array(count * (quarters + 1)),
  );
  return { quarters, short, long, discount, logIndices };
}

export class PathMaker {
  private readonly forwards: Float64Array;
  private readonly impulses: Float64Array;
  /** By quarters ahead, and then by factor. */
  private readonly loadings: Float64Array;
  private readonly cholesky: Float64Array;
  private readonly shocks: Float64Array;
  private readonly volatilities: Float64Array;
  private readonly trends: Float64Array;
  private readonly startingCurve: Float64Array;

  constructor(
    private readonly economy: Economy,
    readonly quarters: number,
    private readonly measure: Measure,
  ) {
    checkEconomy(economy);
    checkInteger('The number of quarters', quarters, 1, MOST_QUARTERS);
    this.forwards = new Float64Array(quarters + LONG_QUARTERS);
    this.impulses = new Float64Array(economy.loadings.length);
    const loadingsAt = (ahead: number): number[] =>
      economy.loadings.map((factor) => interpolate(economy.maturities, factor, ahead * STEP));
    this.loadings = Float64Array.from([...this.forwards.keys()].flatMap(loadingsAt));
    this.cholesky = choleskyFactor(economy);
    this.volatilities = Float64Array.from(economy.indices, ({ volatility }) => volatility);
    this.trends = Float64Array.from(economy.indices, ({ trend }) => trend);
    this.startingCurve = this.forwards.map(
      (_, k) => economy.forwards[Math.min(k, economy.forwards.length - 1)],
    );
    this.shocks = new Float64Array(economy.correlation.length);
  }

  /** Overwrites `path`, or makes a new one. */
  draw(random: Random, path = emptyPath(this.quarters)): Path {
    const { forwards, shocks } = this;
    forwards.set(this.startingCurve);
    path.discount[0] = 1;
    for (let quarter = 0; ; quarter++) {
      let total = 0;
      for (let k = 0; k < LONG_QUARTERS; k++) total += forwards[quarter + k];
      path.long[quarter] = total / LONG_QUARTERS;
      path.short[quarter] = forwards[quarter];
      if (quarter === this.quarters) return path;
      path.discount[quarter + 1] = path.discount[quarter] * Math.exp(-forwards[quarter] * STEP);
      random.fillNormal(shocks);
      this.moveIndices(path, quarter);
      this.moveForwards(quarter);
    }
  }

  /** Eq. 1. The drift is the discrete one, under which a discounted bond price is exactly a martingale. */
  private moveForwards(quarter: number): void {
    const { forwards, loadings, impulses, economy } = this;
    const cap = economy.volatilityCap;
    const factors = impulses.length;
    for (let j = 0; j < factors; j++) {
      const riskPrice = this.measure === 'statistical' ? (economy.riskPrices?.[j] ?? 0) : 0;
      // The shock, to which the drift of each nearer maturity is added in turn.
      impulses[j] = this.shocks[j] * Math.sqrt(STEP) + riskPrice * STEP;
    }
    for (let k = quarter + 1, at = factors; k < forwards.length; k++) {
      const forward = forwards[k];
      let move = 0;
      for (let j = 0; j < factors; j++, at++) {
        let volatility = loadings[at] * forward;
        if (Math.abs(volatility) > cap) volatility = Math.sign(volatility) * cap;
        const halfDrift = volatility * ((STEP * STEP) / 2);
        move += volatility * (impulses[j] + halfDrift);
        impulses[j] += 2 * halfDrift;
      }
      forwards[k] = forward + move;
    }
  }

  /** Eq. 6 under the statistical measure, and eq. 7 under the pricing one. */
  private moveIndices(path: Path, quarter: number): void {
    const { shocks, cholesky } = this;
    const { logIndices } = path;
    const factors = shocks.length - INDEX_COUNT;
    const isPricing = this.measure === 'pricing';
    for (let k = 0; k < INDEX_COUNT; k++) {
      let shock = 0;
      for (let j = 0, at = k * shocks.length; j <= factors + k; j++) shock += cholesky[at + j] * shocks[j];
      const volatility = this.volatilities[k];
      const drift = (isPricing ? path.short[quarter] - this.trends[k] : 0) - (volatility * volatility) / 2;
      const at = k * (this.quarters + 1) + quarter;
      logIndices[at + 1] = logIndices[at] + drift * STEP + volatility * Math.sqrt(STEP) * shock;
    }
  }
}

/** Path number `path` draws its economy from this stream, and its failures from the next. */
export function economyStream(seed: number, path: number): Random {
  return new Random(seed, 2 * path);
}

export interface EconomyPath {
  short: number[];
  long: number[];
  discount: number[];
  /** The log of each detrended index, by quarter. */
  logIndices: number[][];
}

/** The very paths of the economy that `simulate` uses with this seed and horizon. */
export function economyPaths(
  economy: Economy,
  {
    paths = 100,
    years = 10,
    measure = 'pricing',
    seed = DEFAULT_SEED,
  }: { paths?: number; years?: number; measure?: Measure; seed?: number } = {},
): EconomyPath[] {
  checkInteger('paths', paths, 1, 100_000);
  const maker = new PathMaker(economy, years / STEP, measure);
  return Array.from({ length: paths }, (_, number) => {
    const path = maker.draw(economyStream(seed, number));
    const [short, long, discount] = [path.short, path.long, path.discount].map((series) => [...series]);
    const logIndices = economy.indices.map((_, k) =>
      short.map((_, quarter) => path.logIndices[k * short.length + quarter]),
    );
    return { short, long, discount, logIndices };
  });
}
