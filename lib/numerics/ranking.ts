// How well a score ranks failures above survivors. A higher score is riskier, and ties get half credit.
import { check, checkOpenFraction, checkProbability, InputError } from './errors.js';
import { normalCdf, normalQuantile } from './normal.js';
import { clamp, countBelow, mean, type Numbers } from './statistics.js';

/** 1 or true for a failure, 0 or false for survival, and NaN or null where the outcome is not known. */
export type Outcomes = ArrayLike<number | boolean | null>;

export interface RankingOptions {
  /** Each row's bank, where banks repeat. Rows of one bank are then not taken as independent. */
  clusters?: ArrayLike<number | string>;
  /** Of the interval: 0.95 by default. */
  level?: number;
}

export interface Counts {
  failures: number;
  survivors: number;
  /** Rows without a score or a known outcome. */
  leftOut: number;
}

export interface RankingPower extends Counts {
  /** The clusters that have a failure. Without clusters it equals `failures`. */
  failedBanks: number;
  auc: number;
  /** 2·AUC − 1. The standard error and the interval are in its units. */
  accuracyRatio: number;
  standardError: number;
  interval: [number, number];
}

export interface RankingComparison extends Counts {
  /** The first accuracy ratio less the second. */
  difference: number;
  standardError: number;
  interval: [number, number];
  /** Two-sided. */
  pValue: number;
}

/** The rows of each outcome that have every score. */
interface Sample {
  failing: Int32Array;
  surviving: Int32Array;
  counts: Counts;
}

/** For each failure and each survivor, the share of the other group that it is ranked rightly against. */
type Placements = [failing: Float64Array, surviving: Float64Array];

function sampleOf(scoreSets: readonly Numbers[], failed: Outcomes): Sample {
  for (const { length } of scoreSets)
    check(length === failed.length, 'The number of scores', `${failed.length}, like the outcomes`, length);
  const groups: [number[], number[]] = [[], []];
  for (let row = 0; row < failed.length; row++) {
    const outcome = Number(failed[row] ?? NaN);
    if (Number.isNaN(outcome) || scoreSets.some((scores) => Number.isNaN(scores[row] ?? NaN))) continue;
    if (outcome !== 0 && outcome !== 1) check(false, `The outcome in row ${row + 1}`, '0 or 1', outcome);
    groups[outcome].push(row);
  }
  const [surviving, failing] = groups.map((rows) => Int32Array.from(rows));
  const counts = {
    failures: failing.length,
    survivors: surviving.length,
    leftOut: failed.length - failing.length - surviving.length,
  };
  return { failing, surviving, counts };
}

function pick(scores: Numbers, rows: Int32Array): Float64Array {
  return new Float64Array(rows.length).map((_, i) => scores[rows[i]]);
}

/** The share of `others` below each value, less half of those that tie. */
function shareBelow(values: Float64Array, others: Float64Array): Float64Array {
  const rising = others.slice().sort();
  const negated = rising.map((value) => -value).reverse();
  return values.map(
    (value) => 0.5 + (countBelow(rising, value) - countBelow(negated, -value)) / (2 * others.length),
  );
}

function placementsOf(scores: Numbers, { failing, surviving }: Sample): Placements {
  const [bad, good] = [pick(scores, failing), pick(scores, surviving)];
  return [shareBelow(bad, good), shareBelow(good, bad).map((share) => 1 - share)];
}

/** DeLong's variance of a mean placement, in Obuchowski's (1997) form for clusters. */
function placementVariance(placements: Placements, sample: Sample, { clusters }: RankingOptions): number {
  const rowCount = sample.counts.failures + sample.counts.survivors + sample.counts.leftOut;
  if (clusters)
    check(
      clusters.length === rowCount,
      'The number of clusters',
      `${rowCount}, like the outcomes`,
      clusters.length,
    );
  const inflate = (count: number, total: number): number => (count > 1 ? (count / (count - 1)) * total : NaN);
  const squares = (terms: Iterable<number>): number =>
    [...terms].reduce((total, term) => total + term * term, 0);
  const influences = placements.map((values) => {
    const centre = mean(values);
    return values.map((value) => (value - centre) / values.length);
  });
  if (!clusters) return influences.reduce((total, terms) => total + inflate(terms.length, squares(terms)), 0);

  const [bad, good] = [sample.failing, sample.surviving].map((rows, group) => {
    const totals = new Map<number | string, number>();
    rows.forEach((row, i) =>
      totals.set(clusters[row], (totals.get(clusters[row]) ?? 0) + influences[group][i]),
    );
    return totals;
  });
  const cross = [...bad].reduce((total, [cluster, term]) => total + term * (good.get(cluster) ?? 0), 0);
  const all = good.size + [...bad.keys()].filter((cluster) => !good.has(cluster)).length;
  return Math.max(
    0,
    inflate(bad.size, squares(bad.values())) +
      inflate(good.size, squares(good.values())) +
      2 * inflate(all, cross),
  );
}

function intervalAround(
  centre: number,
  standardError: number,
  limit: number,
  { level = 0.95 }: RankingOptions,
): [number, number] {
  checkOpenFraction('level', level);
  const reach = normalQuantile((1 + level) / 2) * standardError;
  return [clamp(centre - reach, -limit, limit), clamp(centre + reach, -limit, limit)];
}

/** The accuracy ratio with DeLong's interval. It is NaN without both a failure and a survivor. */
export function rankingPower(scores: Numbers, failed: Outcomes, options: RankingOptions = {}): RankingPower {
  const sample = sampleOf([scores], failed);
  const placements = placementsOf(scores, sample);
  const auc = mean(placements[0]);
  const standardError = 2 * Math.sqrt(placementVariance(placements, sample, options));
  const interval = intervalAround(2 * auc - 1, standardError, 1, options);
  const failedBanks = new Set(Array.from(sample.failing, (row) => options.clusters?.[row] ?? row)).size;
  return { auc, accuracyRatio: 2 * auc - 1, standardError, interval, ...sample.counts, failedBanks };
}

/** 1 for a perfect ranking and 0 for chance. Every row needs a score and an outcome; `rankingPower` allows gaps. */
export function accuracyRatio(scores: Numbers, failed: Outcomes): number {
  const sample = sampleOf([scores], failed);
  const { failures, survivors, leftOut } = sample.counts;
  if (leftOut > 0)
    throw new InputError(
      `${leftOut} of the rows lack a score or an outcome. rankingPower leaves such rows out and counts them.`,
    );
  if (failures === 0 || survivors === 0) {
    throw new InputError(
      `An accuracy ratio needs both outcomes, but there are ${failures} failures and ${survivors} survivors.`,
    );
  }
  return 2 * mean(shareBelow(pick(scores, sample.failing), pick(scores, sample.surviving))) - 1;
}

/** DeLong's paired test of two scores, on the rows that have both. */
export function compareRankings(
  first: Numbers,
  second: Numbers,
  failed: Outcomes,
  options: RankingOptions = {},
): RankingComparison {
  const sample = sampleOf([first, second], failed);
  const [one, other] = [placementsOf(first, sample), placementsOf(second, sample)];
  const gaps = one.map((values, group) => values.map((value, i) => value - other[group][i])) as Placements;
  const difference = 2 * mean(gaps[0]);
  const standardError = 2 * Math.sqrt(placementVariance(gaps, sample, options));
  const pValue = difference === 0 ? 1 : 2 * normalCdf(-Math.abs(difference) / standardError);
  return {
    difference,
    standardError,
    interval: intervalAround(difference, standardError, 2, options),
    pValue,
    ...sample.counts,
  };
}

/**
 * The power curve: `y` is the share of failures caught in the worst-scored share `x` of rows.
 * A cut through tied rows takes their failures in proportion. By default `x` is densest near zero.
 */
export function powerCurve(
  scores: Numbers,
  failed: Outcomes,
  shares: readonly number[] = Array.from({ length: 201 }, (_, i) => (i / 200) ** 2),
): { x: number[]; y: number[] } {
  const { failing, surviving } = sampleOf([scores], failed);
  const rising = (rows: Int32Array, sign: number): Float64Array =>
    pick(scores, rows)
      .map((score) => sign * score)
      .sort();
  const everyone = Int32Array.from([...failing, ...surviving]);
  const [all, allNegated, bad, badNegated] = [
    rising(everyone, 1),
    rising(everyone, -1),
    rising(failing, 1),
    rising(failing, -1),
  ];
  const y = shares.map((share) => {
    checkProbability('A share of rows', share);
    const taken = share * all.length;
    const cut = -allNegated[Math.min(all.length - 1, Math.floor(taken))];
    const [above, badAbove] = [countBelow(allNegated, -cut), countBelow(badNegated, -cut)];
    const [tied, badTied] = [
      all.length - above - countBelow(all, cut),
      bad.length - badAbove - countBelow(bad, cut),
    ];
    return (badAbove + ((taken - above) * badTied) / tied) / bad.length;
  });
  return { x: [...shares], y };
}
