import { InputError } from '../../numerics/errors.js';
import { checkLimit } from '../limits.js';
import { isStandardInput, readBytes } from './bytes.js';
import type { Cell, RowSource } from './cells.js';
import { openDelimited } from './delimited.js';
import type { FormatOptions, ReadOptions } from './options.js';
import { openWorkbook, unzip } from './workbook.js';

/** Opens a file by what it holds, whatever its name ends in. */
export async function openRows(path: string, options: ReadOptions): Promise<RowSource> {
  const name = options.label ?? (isStandardInput(path) ? 'standard input' : path);
  const bytes = await readBytes(path);
  const signature = bytes.toString('hex', 0, 4);
  if (signature === 'd0cf11e0') {
    throw new InputError(`${name} is an old .xls workbook or has a password. Save it as plain xlsx or CSV.`);
  }
  if (signature !== '504b0304') return openDelimited(bytes, name, options);
  const { isWorkbook, entries } = await unzip(bytes, name);
  if (isWorkbook) return openWorkbook(entries, name, options);
  const [{ buffer, byteOffset, byteLength }] = Object.values(entries);
  return openDelimited(Buffer.from(buffer, byteOffset, byteLength), name, options);
}

/** A file's raw cells, for layouts that are not one table. Row i is the file's row i + 1, blank rows included. */
export async function readGrid(path: string, options: FormatOptions = {}): Promise<Cell[][]> {
  const source = await openRows(path, options);
  const grid: Cell[][] = [];
  await source.read((rows) => {
    checkLimit('rows', grid.length + rows.length, source.name);
    for (const row of rows) grid.push(row);
  });
  return grid;
}
