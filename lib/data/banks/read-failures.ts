import { basename } from 'node:path';
import { check, InputError } from '../../numerics/errors.js';
import type { Frame } from '../../numerics/frame.js';
import { counted, type FormatOptions, idKey, type InputTable, parseDate, readTable } from '../input/index.js';
import type { Failure, FailureList } from './failure-list.js';
import { ID_ALIASES } from './tables.js';

export interface ReadFailuresOptions extends FormatOptions {
  /** The date up to which the list is complete. By default that of its last entry. */
  completeThrough?: string;
}

// The names in the FDIC's API and its downloads, in its failed bank list, and in its historical statistics.
const ALIASES = {
  id: ID_ALIASES,
  date: ['faildate', 'closing date', 'failure date', 'effective date'],
  name: ['bank name', 'institution name'],
  state: ['pstalp', 'st', 'cityst', 'headquarters'],
  cost: ['estimated loss'],
  assets: ['qbfasset', 'total assets'],
  deposits: ['qbfdep', 'total deposits'],
  fdicClass: ['chclass1', 'charter class'],
  resolution: ['restype', 'transaction type'],
};

function certificateColumn(table: InputTable): string | undefined {
  const isFdic = ['faildate', 'closing date', 'insurance fund'].some((column) => table.has(column));
  return isFdic ? ['cert', 'certificate number'].find((column) => table.has(column)) : undefined;
}

/** Reads any of the FDIC's failure lists, or a table with the columns `id` and `date`. */
export async function readFailures(
  source: string | Frame,
  options: ReadFailuresOptions = {},
): Promise<FailureList> {
  const table = await readTable(source, { ...options, required: ['id', 'date'], aliases: ALIASES });
  // The FDIC's own ID column numbers the rows, and is not the certificate.
  const certificates = certificateColumn(table);
  const ids = certificates
    ? table.text(certificates).map((id) => idKey(id).replace(/^0$/, ''))
    : table.text('id');
  const dates = table.dates('date');
  const [names, states, classes, resolutions] = ['name', 'state', 'fdicClass', 'resolution'].map((column) =>
    table.has(column) ? table.text(column) : [],
  );
  const [costs, assets, deposits] = ['cost', 'assets', 'deposits'].map((column) =>
    table.has(column) ? table.numbers(column) : [],
  );

  const failures: Failure[] = [];
  const assisted: Failure[] = [];
  const seen = new Set<string>();
  let [undated, repeated] = [0, 0];
  dates.forEach((date, row) => {
    const key = `${idKey(ids[row]) || names[row]} ${date} ${resolutions[row]} ${ids[row] ? '' : deposits[row]}`;
    if (!date) undated++;
    else if (seen.has(key)) repeated++;
    else {
      seen.add(key);
      (/^assist/i.test(resolutions[row] ?? '') ? assisted : failures).push({
        id: ids[row],
        date,
        name: names[row],
        state: states[row]?.split(',').at(-1)?.trim(), // as in "SAC CITY, IA"
        fdicClass: classes[row],
        cost: costs[row] ?? NaN,
        assets: assets[row] ?? NaN,
        deposits: deposits[row] ?? NaN,
      });
    }
  });
  if (seen.size === 0) throw new InputError(`${table.name} has no row with a date.`);
  const byDate = (left: Failure, right: Failure): number =>
    left.date.localeCompare(right.date) || left.id.localeCompare(right.id);

  const notes = [...table.notes];
  const note = (count: number, noun: string, text: string): void => {
    if (count > 0) notes.push(`${basename(table.name)}: ${text.replace('#', counted(count, noun))}.`);
  };
  note(undated, 'row', 'left out # without a date');
  note(repeated, 'duplicate row', 'left out #');
  note(assisted.length, 'case', '# of assistance kept apart from failures');
  note(failures.filter(({ id }) => !id).length, 'failure', '# without an id cannot be joined to a bank');

  const last = dates.reduce((latest, date) => (date > latest ? date : latest));
  const completeThrough =
    options.completeThrough === undefined ? last : parseDate(options.completeThrough.trim());
  check(completeThrough !== '', 'completeThrough', 'a date such as "2024-06-30"', options.completeThrough);
  return {
    basis: 'public-data',
    source: `${certificates ? 'FDIC failed banks' : basename(table.name)}, to ${completeThrough}`,
    notes,
    failures: failures.sort(byDate),
    assisted: assisted.sort(byDate),
    completeThrough,
  };
}
