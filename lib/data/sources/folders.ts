import envPaths from 'env-paths';
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../numerics/errors.js';
import { type Dataset, datasetNamed, type SourceFile } from './registry.js';

/** Where downloads and parsed data are kept: BANKRISK_CACHE, else the system's folder for caches. */
export function cacheFolder(): string {
  return resolve(process.env.BANKRISK_CACHE || envPaths('bankrisk', { suffix: '' }).cache);
}

/** The folders searched for real data, in order: BANKRISK_DATA, which is never written to, then the cache. */
export function dataFolders(): string[] {
  const stated = process.env.BANKRISK_DATA;
  if (!stated) return [cacheFolder()];
  if (!statSync(stated, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(
      `BANKRISK_DATA names ${resolve(stated)}, which is not a folder. Correct it, or unset it.`,
    );
  }
  return [resolve(stated), cacheFolder()];
}

/** The path of a file in a folder, gzipped or not; undefined if it is not there. */
export function findFile(folder: string, name: string): string | undefined {
  return [join(folder, name), join(folder, `${name}.gz`)].find((path) => existsSync(path));
}

/** As `findFile`, for a file that must be there. */
export function datasetFile(folder: string, name: string): string {
  const path = findFile(folder, name);
  if (path === undefined) throw new InputError(`${join(folder, name)} does not exist.`);
  return path;
}

export interface Holding {
  folder: string;
  missing: SourceFile[];
}

/** The folders that hold all or part of a dataset, in the order of search. */
export function holdings({ name, files }: Dataset): Holding[] {
  return dataFolders()
    .map((root) => join(root, name))
    .map((folder) => ({ folder, missing: files.filter(({ path }) => !findFile(folder, path)) }))
    .filter(({ missing }) => missing.length < files.length);
}

const warned = new Set<string>();

function warnOnce(message: string): void {
  if (!warned.has(message)) console.error(`warning: ${message}`);
  warned.add(message);
}

/**
 * The folder of a complete dataset, such as "charge-offs", or undefined. Passing over a folder that holds only
 * part of it is reported to `warn`, which by default prints to standard error.
 */
export function findDataset(name: string, warn: (message: string) => void = warnOnce): string | undefined {
  const dataset = datasetNamed(name);
  for (const { folder, missing } of holdings(dataset)) {
    if (missing.length === 0) return folder;
    warn(
      `${folder} was not used: it lacks ${missing.length} of the ${dataset.files.length} files of ${name}, ` +
        `such as "${missing[0].path}". Run: bankrisk fetch ${name}`,
    );
  }
  return undefined;
}
