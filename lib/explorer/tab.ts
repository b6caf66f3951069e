import type { ChartSpec } from '../present/chart-spec.js';

export type Values = Record<string, number>;

export interface Control {
  name: string;
  label: string;
  /** The paper's value, or ours where it states none. */
  start: number;
  min: number;
  max: number;
  step: number;
  /** The allowed values, where they are few. They need not be evenly spaced. */
  choices?: Record<number, string>;
}

export function slider(
  name: string,
  label: string,
  start: number,
  [min, max, step]: [number, number, number],
): Control {
  return { name, label, start, min, max, step };
}

export function choice(name: string, label: string, start: number, choices: Record<number, string>): Control {
  const values = Object.keys(choices).map(Number);
  return { name, label, start, min: Math.min(...values), max: Math.max(...values), step: 1, choices };
}

export function isAllowed({ min, max, step, choices }: Control, value: number): boolean {
  return choices ? value in choices : value >= min && value <= max && (step < 1 || Number.isInteger(value));
}

export interface Result {
  label: string;
  value: number;
  /** One standard error, from simulation or sampling. */
  error?: number;
  paper?: number;
  format: string;
}

export interface Outcome {
  results: Result[];
  charts: ChartSpec[];
  /** The numbers behind the charts, for download. */
  rows: object[];
}

/** One paper's part of the explorer. `compute` is pure, so the page and Node give the same numbers. */
export interface Tab<Data> {
  title: string;
  about: string;
  controls: Control[];
  /** A coarse answer takes a moment, and is shown while the fine one is worked out. */
  compute(data: Data, values: Values, isCoarse: boolean): Outcome;
}
