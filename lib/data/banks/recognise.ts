// Tells what a path holds, from names and first bytes.
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import type { Frame } from '../../numerics/frame.js';
import { type BulkFile, findBulkFiles } from './ffiec/files.js';
import { readRange } from './read-range.js';
import { isFdicTable, openBankTable } from './tables.js';

const PEEK_BYTES = 1 << 16;

function isZip(bytes: Buffer): boolean {
  return bytes.toString('hex', 0, 4) === '504b0304';
}

/** The files in a folder and in `depth` levels of folders below it, in order of name. Hidden ones are left out. */
async function filesIn(folder: string, depth = 2): Promise<string[]> {
  const paths: string[] = [];
  for (const name of (await readdir(folder)).filter((entry) => !entry.startsWith('.')).sort()) {
    const path = join(folder, name);
    const status = await stat(path).catch(() => undefined); // a broken link
    if (status?.isFile()) paths.push(path);
    else if (status?.isDirectory() && depth > 0) paths.push(...(await filesIn(path, depth - 1)));
  }
  return paths;
}

/** Whether a file is a table with the FDIC's CERT and REPDTE. Only a workbook or zip has to be read whole. */
export async function isFdicFile(path: string): Promise<boolean> {
  let bytes = await readRange(path, 0, PEEK_BYTES);
  try {
    if (isZip(bytes)) return isFdicTable(await openBankTable(path, {}));
    if (bytes[0] === 0x1f)
      bytes = gunzipSync(bytes.subarray(0, 1 << 14), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return false; // Reading it as a plain table will say what is wrong with it.
  }
  const lines = bytes
    .toString('latin1', 0, PEEK_BYTES)
    .replaceAll('\0', '')
    .split(/[\r\n]+/, 100);
  return lines.some(
    (line) => /\bcert\b/i.test(line) && /\brepdte\b/i.test(line) && !/\bassets\b/i.test(line),
  );
}

export interface Contents {
  isFolder: boolean;
  bulkFiles: BulkFile[];
  /** The files that could be tables. Standard input and pipes, which can be read only once, are not listed. */
  tables: string[];
}

export async function contentsOf(path: string): Promise<Contents> {
  const status = await stat(path).catch(() => undefined);
  if (status?.isFile()) {
    const zipped = isZip(await readRange(path, 0, PEEK_BYTES));
    return { isFolder: false, bulkFiles: await findBulkFiles([path], () => zipped), tables: [path] };
  }
  if (!status?.isDirectory()) return { isFolder: false, bulkFiles: [], tables: [] };
  const paths = await filesIn(path);
  return {
    isFolder: true,
    bulkFiles: await findBulkFiles(paths, (file) => /\.zip$/i.test(file)),
    tables: paths.filter((file) => /\.(csv|tsv|xlsx)(\.gz)?$/i.test(file)),
  };
}

/**
 * Whether `source` is a folder, an FFIEC bulk download or an FDIC download, which need `readBankPanel`,
 * rather than a plain table. Standard input and frames count as plain.
 */
export async function isRegulatorySource(source: string | Frame): Promise<boolean> {
  if (typeof source !== 'string') return false;
  const { isFolder, bulkFiles, tables } = await contentsOf(source);
  return isFolder || bulkFiles.length > 0 || (tables.length > 0 && (await isFdicFile(source)));
}
