import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
const shared = join(root, '..', 'shared');

/** Real data, laid out as BANKRISK_DATA expects. */
export const sharedData = join(shared, 'data');

/** Skips the running test when ../shared is absent, except in CI, where that is a failure. */
export function needShared(context) {
  if (existsSync(shared)) return;
  if (process.env.CI) throw new Error('CI must run the tests that need ../shared, but it is absent.');
  context.skip('needs the real data and reference values in ../shared');
}

/** A file of ../shared/reference. Skips the running test when that is absent. */
export function reference(context, name) {
  needShared(context);
  return JSON.parse(readFileSync(join(shared, 'reference', `${name}.json`), 'utf8'));
}

/** `{columns, rows}` as one object a row. */
export function records({ columns, rows }) {
  return rows.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
}
