import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fit, outcomesOf, type Statements, walkForward } from '../../lib/models/riskcalc/index.js';
import { fitProbit } from '../../lib/numerics/binary-regression.js';
import { Random } from '../../lib/numerics/random.js';
import { record, runBaseline, scratchFolder, timed } from '../harness.js';

const YEARS = 14;

/** Simulated year-end statements with eleven correlated ratios. About one in 200 is a bank's last before it fails. */
function simulated(rows: number): Statements {
  const random = new Random();
  const [bank, month, failureMonth, ...columns] = Array.from({ length: 14 }, () => new Float64Array(rows));
  failureMonth.fill(Infinity);
  for (let row = 0, [id, year] = [0, 0]; row < rows; row++) {
    const health = random.normal();
    for (const column of columns) column[row] = 0.6 * health + 0.8 * random.normal();
    [bank[row], month[row]] = [id, 12 * year + 11];
    const fails = health + random.normal() < -3.6;
    if (fails) failureMonth.fill(month[row] + 6, row - year, row + 1);
    [id, year] = fails || year === YEARS - 1 ? [id + 1, 0] : [id, year + 1];
  }
  const ratios = Object.fromEntries(columns.map((column, j) => [`x${j}`, column]));
  return { bank, month, failureMonth, ratios, knownThrough: 12 * (YEARS + 2) };
}

const sample = simulated(161_034);
const outcomes = outcomesOf(sample, 1);
const { result, ...cost } = await timed(() => fitProbit(sample.ratios, outcomes), 7);
const file = join(scratchFolder(), 'columns');
writeFileSync(
  file,
  Float64Array.from([outcomes, ...Object.values(sample.ratios)].flatMap((column) => [...column])),
);
const theirs = runBaseline('riskcalc', file) as { seconds: number; coefficients: number[]; errors: number[] };
Object.keys(result.coefficients).forEach((name, j) => {
  assert(Math.abs(result.coefficients[name] - theirs.coefficients[j]) < 1e-7, `${name} differs.`);
  assert(
    Math.abs(result.standardErrors[name] / theirs.errors[j] - 1) < 1e-4,
    `The error of ${name} differs.`,
  );
});
const note = 'coefficients agree to 1e-7, and errors to four digits';
record({
  task: 'Probit: 161,034 rows, 11 inputs',
  ...cost,
  baseline: 'statsmodels',
  baselineSeconds: theirs.seconds,
  note,
});

for (const rows of [170_000, 1_700_000]) {
  const statements = simulated(rows);
  for (const [name, work] of Object.entries({ 'full fit': fit, 'walk-forward': walkForward })) {
    const { seconds, peakMegabytes } = await timed(() => void work(statements), 1);
    record({ task: `RiskCalc: ${name}, ${rows.toLocaleString('en-US')} rows`, seconds, peakMegabytes });
  }
}
