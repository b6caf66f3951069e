import { join } from 'node:path';
import { readTable } from '../../lib/data/input/index.js';
import { scratch } from '../support/cli.js';

export function saved(content, name = 'banks.csv') {
  return join(scratch({ [name]: content }), name);
}

export function tableOf(content, options = {}) {
  return readTable(saved(content), { label: 'banks.csv', ...options });
}

/** A two-column file whose column `x` holds `cells`. */
export function columnOf(cells, options = {}, delimiter = ',') {
  return tableOf(
    ['id', ...cells].map((cell, i) => (i ? `${i}${delimiter}"${cell}"` : `id${delimiter}x`)).join('\n'),
    options,
  );
}
