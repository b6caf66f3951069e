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
  private readonly moves: Float64Array;
  private readonly loadings: Float64Array[];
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
    [this.forwards, this.moves] = [0, 1].map(() => new Float64Array(quarters + LONG_QUARTERS));
    this.loadings = economy.loadings.map((factor) =>
      this.forwards.map((_, ahead) => interpolate(economy.maturities, factor, ahead * STEP)),
    );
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
    const { forwards, moves, economy } = this;
    const cap = economy.volatilityCap;
    moves.fill(0);
    for (let factor = 0; factor < this.loadings.length; factor++) {
      const loadings = this.loadings[factor];
      const riskPrice = this.measure === 'statistical' ? (economy.riskPrices?.[factor] ?? 0) : 0;
      const shock = this.shocks[factor] * Math.sqrt(STEP) + riskPrice * STEP;
      let bondVolatility = 0;
      for (let k = quarter + 1; k < forwards.length; k++) {
        let volatility = loadings[k - quarter] * forwards[k];
        if (Math.abs(volatility) > cap) volatility = Math.sign(volatility) * cap;
        moves[k] += volatility * (shock + (bondVolatility + (volatility * STEP) / 2) * STEP);
        bondVolatility += volatility * STEP;
      }
    }
    for (let k = quarter + 1; k < forwards.length; k++) forwards[k] += moves[k];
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
