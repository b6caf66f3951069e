import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import Papa from 'papaparse';
import { z } from 'zod';
import { InputError } from '../../../numerics/errors.js';
import { writeWhole } from '../../files.js';
import { loadJson, saveJson, type StoredFormat } from '../../stored.js';
import { sha256 } from '../download.js';
import type { FdicRow } from './api.js';

/** What a downloaded CSV file holds. It is kept beside the file, with the ending .json. */
export interface FdicRecord {
  rows: number;
  /** The fields asked for. */
  fields: string[];
  /** Those that no row had. */
  absentFields: string[];
  sha256: string;
  /** When, as an ISO time. */
  fetched: string;
}

const RECORD: StoredFormat<FdicRecord> = {
  name: 'fdic-download',
  version: 1,
  schema: z.object({
    rows: z.number(),
    fields: z.array(z.string()),
    absentFields: z.array(z.string()),
    sha256: z.string(),
    fetched: z.string(),
  }),
};

const recordPath = (path: string): string => path.replace(/\.csv$/, '.json');

/** The record of a file, if both are there and agree. Anything less means the file must be fetched again. */
export async function heldRecord(path: string): Promise<FdicRecord | undefined> {
  if (!existsSync(path) || !existsSync(recordPath(path))) return undefined;
  const record = await loadJson(recordPath(path), RECORD).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
  return record?.sha256 === sha256(await readFile(path)) ? record : undefined;
}

/** The service leaves out empty values, and drops unknown fields without a word. */
export function absentFields(rows: readonly FdicRow[], fields: readonly string[]): string[] {
  return fields.filter((field) => rows.every((row) => row[field] === undefined || row[field] === null));
}

export async function saveRows(
  path: string,
  rows: readonly FdicRow[],
  fields: readonly string[],
): Promise<FdicRecord> {
  const table = { fields: [...fields], data: rows.map((row) => fields.map((field) => row[field])) };
  // A leading quote keeps a spreadsheet from running a name as a formula; `readTable` takes it off.
  const text = `${Papa.unparse(table, { newline: '\n', escapeFormulae: /^[=+\-@]/ })}\n`;
  const record = {
    rows: rows.length,
    fields: [...fields],
    absentFields: absentFields(rows, fields),
    sha256: sha256(text),
    fetched: new Date().toISOString(),
  };
  await writeWhole(path, text);
  await saveJson(recordPath(path), RECORD, record);
  return record;
}
