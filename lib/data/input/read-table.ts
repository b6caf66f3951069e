import { check, InputError } from '../../numerics/errors.js';
import { columnsOf, type Frame } from '../../numerics/frame.js';
import { checkLimit } from '../limits.js';
import { type RawTable, readBody } from './body.js';
import { type Cell, type RowSource, textOf } from './cells.js';
import { openRows } from './grid.js';
import { filledCount, findHeader, lacksColumns } from './header.js';
import type { ReadOptions } from './options.js';
import { InputTable } from './table.js';
import { counted } from './wording.js';

function rawHeaderless(source: RowSource, headings: string[]): Promise<RawTable> {
  const isTitle = (row: Cell[]): boolean => filledCount(row) === 1 && /\p{L}.*[ =]/u.test(textOf(row[0]));
  const first =
    headings.length > 1 ? source.top.findIndex((row) => filledCount(row) > 0 && !isTitle(row)) : 0;
  const titles = source.top.slice(0, Math.max(first, 0)).filter(isTitle).length;
  if (titles > 0) source.notes.push(`${source.name}: left out ${counted(titles, 'title row')}.`);
  return readBody(source, headings, first - 1);
}

async function rawFile(path: string, options: ReadOptions): Promise<RawTable> {
  const source = await openRows(path, options);
  if (options.header) return rawHeaderless(source, [...options.header]);
  const { index, lacks } = findHeader(source.top, options);
  if (index < 0) throw new InputError(`${source.name} is empty.`);
  const headings = source.top[index].map(textOf);
  checkLimit('columns', headings.length, source.name);
  if (lacks.length > 0) throw lacksColumns(source.name, lacks, headings);
  return readBody(source, headings, index, options.isStacked);
}

function rawFrame(frame: Frame, name: string): RawTable {
  const columns = columnsOf(frame);
  const rowCount = columns[0]?.values().length ?? 0;
  checkLimit('rows', rowCount, name);
  checkLimit('columns', columns.length, name);
  return {
    name,
    headings: columns.map((column) => column.name.trim()),
    columns: columns.map((column) => () => [column.values()]),
    rowCount,
    misaligned: new Map(),
    notes: [],
  };
}

function tableOf(raw: RawTable, options: ReadOptions): InputTable {
  const { decimal = '.', dateOrder = 'mdy' } = options;
  check(['.', ','].includes(decimal), 'decimal', '"." or ","', decimal);
  check(['mdy', 'dmy', 'ymd'].includes(dateOrder), 'dateOrder', 'mdy, dmy or ymd', dateOrder);
  if (raw.rowCount === 0) throw new InputError(`${raw.name} has no rows of data.`);
  return new InputTable(raw, options);
}

/** `readTable` for data already in memory, with no waiting. */
export function frameTable(frame: Frame, options: ReadOptions = {}): InputTable {
  return tableOf(rawFrame(frame, options.label ?? 'the table'), options);
}

/**
 * Reads a CSV, TSV or xlsx file as people save them (gzipped or not; "-" is standard input),
 * or plain rows, an arquero table or a danfo frame.
 */
export async function readTable(source: string | Frame, options: ReadOptions = {}): Promise<InputTable> {
  return typeof source === 'string'
    ? tableOf(await rawFile(source, options), options)
    : frameTable(source, options);
}
