import { InputError } from './errors.js';

interface ArqueroTable {
  columnNames(): string[];
  array(name: string): ArrayLike<unknown>;
  objects(): object[];
}

interface DanfoFrame {
  readonly columns: string[];
  readonly values: unknown[];
}

/** Tabular data in memory: plain rows, an arquero table or a danfo frame. */
export type Frame = readonly object[] | ArqueroTable | DanfoFrame;

type Row = Record<string, unknown>;

function isArquero(frame: unknown): frame is ArqueroTable {
  return typeof (frame as Partial<ArqueroTable> | undefined)?.columnNames === 'function';
}

function isDanfo(frame: unknown): frame is DanfoFrame {
  const { columns, values } = (frame ?? {}) as Partial<DanfoFrame>;
  return Array.isArray(columns) && Array.isArray(values) && (values.length === 0 || Array.isArray(values[0]));
}

/** One plain object a row. Plain rows come back as they are, not copied. */
export function rowsOf<Fields extends object = Row>(frame: Frame): readonly Fields[] {
  if (isArquero(frame)) return frame.objects() as Fields[];
  if (isDanfo(frame)) {
    const { columns, values } = frame;
    return (values as unknown[][]).map(
      (cells) => Object.fromEntries(columns.map((name, i) => [name, cells[i]])) as Fields,
    );
  }
  if (!Array.isArray(frame)) {
    throw new InputError('A table must be an array of objects, an arquero table or a danfo DataFrame.');
  }
  const stray = frame.findIndex((row) => typeof row !== 'object' || row === null || Array.isArray(row));
  if (stray >= 0) throw new InputError(`Row ${stray + 1} must be an object with one field a column.`);
  return frame as readonly Fields[];
}

/** A frame by column. Each column is gathered only when it is asked for. */
export function columnsOf(frame: Frame): { name: string; values: () => ArrayLike<unknown> }[] {
  if (isArquero(frame)) return frame.columnNames().map((name) => ({ name, values: () => frame.array(name) }));
  if (isDanfo(frame)) {
    const rows = frame.values as unknown[][];
    return frame.columns.map((name, i) => ({ name, values: () => rows.map((cells) => cells[i]) }));
  }
  const rows = rowsOf(frame);
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  return [...names].map((name) => ({ name, values: () => rows.map((row) => row[name]) }));
}
