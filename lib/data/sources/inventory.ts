import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { totalBytes, verifyFiles } from './download.js';
import { dataFolders, holdings } from './folders.js';
import { type Dataset, registry } from './registry.js';

export const FDIC_DATASET = {
  name: 'fdic',
  content: 'Financials of every insured bank for any quarters since 1984, and failures',
  origin: 'FDIC BankFind API',
  rights: 'US government work',
};

export interface InventoryEntry extends Omit<Dataset, 'files'> {
  /** `changed` is found only by verifying. */
  status: 'complete' | 'partial' | 'changed' | 'absent';
  folder: string | null;
  /** The whole dataset's size; for the FDIC's API, the size of what is held. */
  bytes: number;
  /** What is held, lacking or changed. */
  detail: string;
}

async function pinnedEntry(dataset: Dataset, verify: boolean): Promise<InventoryEntry> {
  const { files, ...facts } = dataset;
  const entry = { ...facts, bytes: totalBytes(files) };
  const found = holdings(dataset).sort((a, b) => a.missing.length - b.missing.length);
  if (found.length === 0) return { ...entry, status: 'absent', folder: null, detail: '' };
  const [{ folder, missing }] = found;
  const changed = verify ? (await verifyFiles(folder, files)).changed : [];
  if (changed.length > 0) {
    return {
      ...entry,
      status: 'changed',
      folder,
      detail: `${changed.length} of ${files.length} files, such as ${changed[0].path}`,
    };
  }
  const detail = `${files.length - missing.length} of ${files.length} files`;
  return { ...entry, status: missing.length > 0 ? 'partial' : 'complete', folder, detail };
}

function fdicEntry(): InventoryEntry {
  for (const folder of dataFolders().map((root) => join(root, FDIC_DATASET.name))) {
    const files = (existsSync(folder) ? readdirSync(folder) : []).filter((file) =>
      /\.csv(\.gz)?$/.test(file),
    );
    if (files.length === 0) continue;
    const quarters = files.flatMap((file) => /^financials-(\d{4}Q[1-4])\./.exec(file)?.[1] ?? []).sort();
    const hasFailures = files.some((file) => file.startsWith('failures.'));
    const span =
      quarters.length > 0
        ? `${quarters.length} of the quarters ${quarters[0]} to ${quarters.at(-1)}`
        : 'no quarters';
    return {
      ...FDIC_DATASET,
      bytes: files.reduce((total, file) => total + statSync(join(folder, file)).size, 0),
      status: hasFailures && quarters.length > 0 ? 'complete' : 'partial',
      folder,
      detail: hasFailures ? span : `${span}, no failures`,
    };
  }
  return { ...FDIC_DATASET, bytes: 0, status: 'absent', folder: null, detail: '' };
}

/** Every dataset, and how much of it is at hand. `verify` checks each pinned file's SHA-256 too. */
export async function inventory(verify = false): Promise<InventoryEntry[]> {
  const entries: InventoryEntry[] = [];
  for (const dataset of registry().datasets) entries.push(await pinnedEntry(dataset, verify));
  return [...entries, fdicEntry()];
}
