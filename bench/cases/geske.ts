import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Day, fit, simulate } from '../../lib/models/geske/index.js';
import { Random } from '../../lib/numerics/random.js';
import { record, runBaseline, scratchFolder, timed } from '../harness.js';

const [WINDOW, DAYS, SAMPLE_EVERY] = [250, 1750, 125];

/** A simulated bank whose debts are reset each year to 92% of its assets, so that it has steps like real ones. */
function simulatedBank(stream: number): Day[] {
  const random = new Random(1, stream);
  let assets = 100;
  return Array.from({ length: 8 }, () => {
    const debts = { shortDebt: 0.76 * assets, longDebt: 0.16 * assets, shortRate: 0.02, longRate: 0.03 };
    const year = simulate({ ...debts, assets, volatility: 0.04, drift: 0.02 }, 249, random);
    assets = 1.1 * year[249].assets;
    return year;
  }).flat();
}

const banks = Array.from({ length: 9 }, (_, i) => simulatedBank(i));
const { result, ...cost } = await timed(() => banks.map((days) => fit(days, { window: WINDOW })));

const sample = banks.flatMap((_, bank) =>
  Array.from({ length: DAYS / SAMPLE_EVERY }, (_, k) => ({
    bank,
    last: WINDOW + k * SAMPLE_EVERY + 7 * bank,
  })),
);
const file = join(scratchFolder(), 'windows');
const columns = sample.flatMap(({ bank, last }) =>
  banks[bank]
    .slice(last - WINDOW, last + 1)
    .flatMap((d) => [d.equity, d.shortDebt, d.longDebt, d.shortRate, d.longRate]),
);
writeFileSync(file, Float64Array.from(columns));
const scipy = runBaseline('geske', file) as { seconds: number; volatilities: number[] };
const gap = Math.max(
  ...sample.map(({ bank, last }, i) => Math.abs(result[bank][last].volatility - scipy.volatilities[i])),
);
assert(gap < 1e-6, `Volatilities differ by ${gap}.`);
record({
  task: 'Geske: 9 banks on 1,750 days',
  ...cost,
  baseline: 'NumPy and SciPy',
  baselineSeconds: (scipy.seconds * 9 * DAYS) / sample.length,
  note: `baseline scaled from ${sample.length} windows, which agree to ${gap.toExponential(0)}`,
});

const many = Array.from({ length: 90 }, (_, i) => simulatedBank(i));
const { seconds, peakMegabytes } = await timed(
  () => many.map((days) => fit(days, { window: WINDOW }).length),
  1,
);
record({ task: 'Geske: ten times the banks', seconds, peakMegabytes });
