// Reads a plain CSV panel at a tenth of the FDIC's whole history, and at all of it.
import { ok } from 'node:assert';
import { appendFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readTable } from '../../lib/data/input/index.js';
import { sizeName } from '../../lib/data/limits.js';
import { quarterEnd, quarterOf } from '../../lib/numerics/quarters.js';
import { Random } from '../../lib/numerics/random.js';
import { sum } from '../../lib/numerics/statistics.js';
import { record, runBaseline, scratchFolder, timed } from '../harness.js';

const BANKS = 10_000;
const REPEATS = 2;
const columns = Array.from({ length: 12 }, (_, i) => `x${i}`);

function writePanel(quarters: number): string {
  const path = join(scratchFolder(), 'panel.csv');
  const random = new Random();
  const cell = (i: number): string => (i % 2 ? random.uniform().toFixed(5) : String(random.integer(1e7)));
  appendFileSync(path, `id,date,${columns.join()}\n`);
  for (let quarter = 0; quarter < quarters; quarter++) {
    const date = quarterEnd(quarterOf(1984, 1) + quarter);
    const row = (bank: number): string => `${bank},${date},${columns.map((_, i) => cell(i)).join()}\n`;
    appendFileSync(path, Array.from({ length: BANKS }, (_, bank) => row(bank)).join(''));
  }
  return path;
}

async function readPanel(path: string): Promise<number> {
  const table = await readTable(path, { required: ['id', 'date'] });
  ok(table.text('id').length === table.quarters('date').length);
  return sum(columns.map((name) => table.numbers(name)).map((values) => sum(values)));
}

for (const quarters of [17, 170]) {
  const path = writePanel(quarters);
  const { result, ...cost } = await timed(() => readPanel(path), REPEATS);
  const baseline = runBaseline('input', path, String(REPEATS)) as { seconds: number; total: number };
  ok(Math.abs(result / baseline.total - 1) < 1e-10, 'The two readers disagree.');
  record({
    task: `read a CSV of ${(BANKS * quarters).toLocaleString('en-US')} rows (${sizeName(statSync(path).size)})`,
    ...cost,
    baseline: 'pandas read_csv',
    baselineSeconds: baseline.seconds,
    note: 'the sums of all numbers agree',
  });
}
