// Bulk files of invented banks, laid out as the FFIEC's are.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, vi } from 'vitest';
import { scratch } from '../support/cli.js';

/** Gives every test an empty cache and no real data. */
export function isolate() {
  beforeEach(() => {
    vi.stubEnv('BANKRISK_CACHE', scratch());
    vi.stubEnv('BANKRISK_DATA', undefined);
    return () => vi.unstubAllEnvs();
  });
}

/** One schedule: `rows` start with the IDRSSD, and have a cell for each of `codes`. */
export function schedule(title, date, codes, rows, part = '') {
  const lines = [['"IDRSSD"', ...codes], ['', ...codes.map(() => 'CAPTION')], ...rows];
  return {
    [`FFIEC CDR Call Schedule ${title} ${date}${part}.txt`]: lines
      .map((cells) => `${cells.join('\t')}\t\r\n`)
      .join(''),
  };
}

/** The list of banks: `rows` are IDRSSD, certificate, national charter number, name and state. */
export function roster(date, rows) {
  const header = [
    '"IDRSSD"',
    'FDIC Certificate Number',
    'OCC Charter Number',
    'Financial Institution Name',
    'Financial Institution State',
  ];
  return {
    [`FFIEC CDR Call Bulk POR ${date}.txt`]: [header, ...rows]
      .map((cells) => `${cells.join('\t')}\r\n`)
      .join(''),
  };
}

/** A scratch folder, in which names may include folders. */
export function folderOf(files, folder = scratch()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function fileOf(name, content) {
  return join(folderOf({ [name]: content }), name);
}

export function values(panel, field, flows = undefined) {
  return [...panel.column(field, flows)];
}

export function ids(panel) {
  return panel.banks.map((bank) => bank.id);
}
