import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fitJumpDiffusion, type Panel, score, simulateReturns } from '../../lib/models/hazards/index.js';
import { Random } from '../../lib/numerics/random.js';
import { record, runBaseline, scratchFolder, timed } from '../harness.js';

const planted = { drift: 0.005, volatility: 0.02, intensity: 0.1, jumpMean: -0.05, jumpVolatility: 0.06 };
const series = Array.from({ length: 20 }, (_, i) => simulateReturns(planted, 1000, new Random(1, i)));
const { result, ...cost } = await timed(() => series.map(fitJumpDiffusion));

const file = join(scratchFolder(), 'returns');
writeFileSync(file, Float64Array.from(series.flatMap((returns) => [...returns])));
const scipy = runBaseline('hazards', file, `${series.length}`) as { seconds: number; maxima: number[] };
result.forEach(({ logLikelihood }, i) =>
  assert(logLikelihood > scipy.maxima[i] - 1e-6, `Series ${i} falls short.`),
);
const note = "every maximum reaches SciPy's";
record({
  task: 'Jump-diffusion: 20 series of 1,000',
  ...cost,
  baseline: 'SciPy',
  baselineSeconds: scipy.seconds,
  note,
});

/** Sixty quarters a bank, and five sources. */
function simulatedPanel(rows: number): Panel {
  const random = new Random();
  const column = (value: (row: number) => number): Float64Array =>
    new Float64Array(rows).map((_, row) => value(row));
  return {
    bank: column((row) => Math.floor(row / 60)),
    period: column((row) => row % 60),
    capital: column(() => 9 + 8 * random.uniform()),
    rwa: column(() => 100),
    exposures: Object.fromEntries(
      [80, 60, 30, 10, 3].map((size) => [`${size}`, column(() => size * (1 + 0.2 * random.uniform()))]),
    ),
  };
}

for (const rows of [450_000, 4_500_000]) {
  const panel = simulatedPanel(rows);
  const { seconds, peakMegabytes } = await timed(() => void score(panel), 1);
  record({ task: `Counting: ${rows.toLocaleString('en-US')} bank-quarters`, seconds, peakMegabytes });
}
