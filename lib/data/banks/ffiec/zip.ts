// Entries are unpacked in memory and their names are never used as paths, so none can land outside a folder.
import { promisify } from 'node:util';
import { crc32, gunzip, inflateRaw } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { InputError } from '../../../numerics/errors.js';
import { quoted } from '../../input/index.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { readRange } from '../read-range.js';

const MOST_ENTRIES = 100_000;
const [STORED, DEFLATED] = [0, 8];

export interface ZipEntry {
  name: string;
  read(): Promise<Buffer>;
}

async function withZip<Result>(path: string, use: (zip: ZipFile) => Promise<Result>): Promise<Result> {
  const { openPromise } = await import('yauzl');
  let zip: ZipFile | undefined;
  try {
    zip = await openPromise(path, { autoClose: false });
    checkLimit('fileBytes', zip.fileSize, path);
    return await use(zip);
  } catch (error) {
    if (error instanceof InputError || 'syscall' in (error as Error)) throw error;
    const cause = quoted((error as Error).message);
    throw new InputError(`${path} is a damaged or unsafe zip file (${cause}). Download it again.`);
  } finally {
    zip?.close();
  }
}

async function unpack(zip: ZipFile, entry: Entry, path: string): Promise<Buffer> {
  if (entry.isEncrypted() || ![STORED, DEFLATED].includes(entry.compressionMethod)) {
    throw new InputError(`${path} has a password or an unusual compression. Unzip it, and give the folder.`);
  }
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
  const packed = await readRange(path, fileDataStart, entry.compressedSize);
  // The stated size passed the limit, so an entry that understates it is stopped there.
  const limits = {
    maxOutputLength: Math.max(entry.uncompressedSize, 1),
    chunkSize: Math.max(entry.uncompressedSize + 1, 64),
  };
  const bytes = entry.compressionMethod === STORED ? packed : await promisify(inflateRaw)(packed, limits);
  if (crc32(bytes) !== entry.crc32) throw new Error('an entry fails its checksum');
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b; // someone zipped a folder of gzipped schedules
  return isGzip ? promisify(gunzip)(bytes, { maxOutputLength: LIMITS.unzippedBytes }) : bytes;
}

/** A zip's entries, with nothing unpacked yet. */
export function zipEntries(path: string): Promise<ZipEntry[]> {
  return withZip(path, async (zip) => {
    if (zip.entryCount > MOST_ENTRIES) {
      throw new InputError(
        `${path} has more than the limit of ${MOST_ENTRIES.toLocaleString('en-US')} entries.`,
      );
    }
    const entries: ZipEntry[] = [];
    let size = 0;
    for await (const entry of zip.eachEntry()) {
      checkLimit('unzippedBytes', (size += entry.uncompressedSize), path);
      entries.push({
        name: entry.fileName,
        read: () => withZip(path, (again) => unpack(again, entry, path)),
      });
    }
    return entries;
  });
}
