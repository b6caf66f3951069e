import { basename } from 'node:path';
import { InputError } from '../../../numerics/errors.js';
import { type Quarter, quarterName, quarterOfDate } from '../../../numerics/quarters.js';
import { readBytes } from '../../input/index.js';
import { zipEntries } from './zip.js';

/** One file of a bulk download, on disk or in a zip. */
export interface BulkFile {
  /** Such as "RCCI", or "POR" for the list of banks. */
  schedule: string;
  quarter: Quarter;
  part: number;
  parts: number;
  /** What messages call it. */
  name: string;
  /** The file on disk: itself, or its zip. */
  path: string;
  read(): Promise<Buffer>;
}

const NAME =
  /^FFIEC CDR Call (?:Schedule|Bulk) ([A-Z]+) (0[369]|12)3[01](\d{4}) ?(?:\((\d+) of (\d+)\))?\.txt(?:\.gz)?$/i;

function describe(path: string): Omit<BulkFile, 'path' | 'read'> | undefined {
  const name = basename(path);
  const [, schedule, month, year, part = '1', parts = '1'] = NAME.exec(name.replaceAll('_', ' ')) ?? [];
  if (!schedule) return undefined;
  return {
    schedule: schedule.toUpperCase(),
    quarter: quarterOfDate(`${year}-${month}`),
    part: +part,
    parts: +parts,
    name,
  };
}

/** The bulk files among `paths` and in those of them that are zips. They are known by their names. */
export async function findBulkFiles(
  paths: readonly string[],
  isZip: (path: string) => boolean,
): Promise<BulkFile[]> {
  const files: BulkFile[] = [];
  for (const path of paths) {
    const loose = describe(path);
    if (loose) files.push({ ...loose, path, read: () => readBytes(path) });
    for (const entry of !loose && isZip(path) ? await zipEntries(path) : []) {
      const packed = describe(entry.name);
      if (packed) files.push({ ...packed, path, read: () => entry.read() });
    }
  }
  return files;
}

/** The parts of one schedule, once each, among a quarter's files. Part of a schedule would give wrong sums. */
export function partsOf(files: readonly BulkFile[], schedule: string, notes: string[]): BulkFile[] {
  const found = files.filter((file) => file.schedule === schedule);
  if (found.length === 0) return [];
  const [{ parts: count, quarter }] = found;
  const title = `Schedule ${schedule} of ${quarterName(quarter)}`;
  const parts: BulkFile[] = [];
  for (let part = 1; part <= count; part++) {
    const file = found.find((candidate) => candidate.part === part);
    if (!file)
      throw new InputError(`${title} lacks part ${part} of ${count}, which belongs with ${found[0].path}.`);
    parts.push(file);
  }
  if (found.length > count)
    notes.push(`${title} is there more than once; it was read from ${parts[0].path}.`);
  return parts;
}

const FILES_AHEAD = 3;

/** Each file with its content, while the next few are unpacked on other threads. */
export async function* readAhead(files: readonly BulkFile[]): AsyncGenerator<[BulkFile, Buffer]> {
  const reads: Promise<Buffer>[] = [];
  let started = 0;
  for (const file of files) {
    while (started < files.length && reads.length < FILES_AHEAD) {
      reads.push(files[started++].read());
      reads[reads.length - 1].catch(() => undefined); // A failure is met when its turn comes.
    }
    yield [file, await reads.splice(0, 1)[0]];
  }
}
