import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../lib/data/files.js';

/** One line of the benchmark's report. */
export interface Measurement {
  task: string;
  seconds: number;
  peakMegabytes: number;
  baseline?: string;
  baselineSeconds?: number;
  /** How the results were shown to agree, or what else a reader should know. */
  note?: string;
}

export function record(measurement: Measurement): void {
  console.log(JSON.stringify(measurement));
}

/** The best of `repeats` wall times, as the Python baselines also report. */
export async function timed<Result>(
  work: () => Result | Promise<Result>,
  repeats = 3,
): Promise<{ result: Result; seconds: number; peakMegabytes: number }> {
  let seconds = Infinity;
  for (let run = 1; ; run++) {
    const start = performance.now();
    const result = await work();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
    // The peak is the whole process's so far, so a case measures its smallest task first.
    if (run >= repeats) return { result, seconds, peakMegabytes: process.resourceUsage().maxRSS / 1024 };
  }
}

/** A folder for handing inputs to a baseline, removed on exit. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'bankrisk-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs `bench/baselines/NAME.py` and parses the JSON that it prints. */
export function runBaseline(name: string, ...args: string[]): unknown {
  const script = packagePath('bench', 'baselines', `${name}.py`);
  // OpenBLAS picks its own best kernel, so that the baseline is fair.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const python = process.env.PYTHON ?? '/usr/bin/python3';
  return JSON.parse(execFileSync(python, [script, ...args], { env, encoding: 'utf8', maxBuffer: 2 ** 28 }));
}
