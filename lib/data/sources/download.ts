import { createHash } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { InputError } from '../../numerics/errors.js';
import { writeWhole } from '../files.js';
import { readBytes } from '../input/bytes.js';
import { findFile } from './folders.js';
import { DownloadError, type HttpClient } from './http.js';
import type { SourceFile } from './registry.js';

const PARALLEL_DOWNLOADS = 4;

export function sha256(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

export function totalBytes(files: readonly SourceFile[]): number {
  return files.reduce((total, { bytes }) => total + bytes, 0);
}

/** Sorts out the files that a folder lacks, and those whose content is not the pinned one. */
export async function verifyFiles(
  folder: string,
  files: readonly SourceFile[],
): Promise<{ missing: SourceFile[]; changed: SourceFile[] }> {
  const missing: SourceFile[] = [];
  const changed: SourceFile[] = [];
  for (const file of files) {
    const path = findFile(folder, file.path);
    if (path === undefined) {
      missing.push(file);
      continue;
    }
    const content = await readBytes(path).catch((error: unknown) => {
      if (error instanceof InputError) return ''; // a damaged gzip file
      throw error;
    });
    if (sha256(content) !== file.sha256) changed.push(file);
  }
  return { missing, changed };
}

export interface Download {
  /** The registry's host, or a mirror of it. */
  host: string;
  folder: string;
  onBytes?: (received: number) => void;
}

/** A file takes its place only once it is whole and checked, so an interruption loses only the files under way. */
export async function downloadFiles(
  client: HttpClient,
  files: readonly SourceFile[],
  { host, folder, onBytes }: Download,
): Promise<void> {
  const limit = pLimit(PARALLEL_DOWNLOADS);
  let received = 0;
  const download = async (file: SourceFile): Promise<void> => {
    const address = `${host}/${file.address}`;
    let counted = 0;
    const content = await client.get(address, {
      mostBytes: file.bytes,
      onBytes: (count) => {
        received += count - counted;
        counted = count;
        onBytes?.(received);
      },
    });
    if (sha256(content) !== file.sha256) {
      throw new DownloadError(
        `${decodeURI(address)} is not the pinned file, and was not kept: its SHA-256 is ${sha256(content)}, ` +
          `where ${file.sha256} is expected.`,
      );
    }
    await writeWhole(join(folder, file.path), content);
    await rm(join(folder, `${file.path}.gz`), { force: true });
  };
  try {
    await Promise.all(files.map((file) => limit(download, file)));
  } finally {
    limit.clearQueue();
  }
}
