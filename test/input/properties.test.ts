import fc from 'fast-check';
import iconv from 'iconv-lite';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { frameTable, histories, parseNumber, readTable } from '../../lib/data/input/index.js';
import { InputError } from '../../lib/numerics/errors.js';
import { saved } from './support.js';

const seeded = { seed: 3, numRuns: 200 };

const bank = fc.record({
  id: fc.stringMatching(/^\d{1,6}$/),
  name: fc.string({ unit: fc.constantFrom(...'Oak é€,;|"\t\n') }).map((text) => `A${text}z`),
  date: fc.date({ min: new Date('1950-01-01'), max: new Date('2049-12-31'), noInvalidDate: true }),
  cents: fc.integer({ min: -1e12, max: 1e12 }),
});

const style = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  addBOM: fc.boolean(),
  locale: fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN'),
  money: fc.constantFrom(
    {},
    { useGrouping: false },
    { style: 'currency', currency: 'EUR', currencySign: 'accounting' },
  ),
  dateStyle: fc.constantFrom('medium', 'long', 'full'),
  title: fc.constantFrom([], [['Banks']], [['Report', 'June'], []]),
  quoteAll: fc.boolean(),
});

test('any banks, saved in any style, read back as they were', async () => {
  const path = saved('');
  const property = fc.asyncProperty(fc.array(bank, { minLength: 1 }), style, async (banks, how) => {
    const money = new Intl.NumberFormat(how.locale, { minimumFractionDigits: 2, ...how.money });
    const day = new Intl.DateTimeFormat('en-US', { dateStyle: how.dateStyle, timeZone: 'UTC' });
    const rows = banks.map(({ id, name, date, cents }) => [
      id,
      name,
      day.format(date),
      money.format(cents / 100),
    ]);
    const quote = (cell) =>
      how.quoteAll || /["\n]/.test(cell) || cell.includes(how.delimiter)
        ? `"${cell.replaceAll('"', '""')}"`
        : cell;
    const text = [...how.title, ['ID', 'Name', 'Report Date', 'Assets'], ...rows]
      .map((row) => row.map(quote).join(how.delimiter))
      .join(how.newline)
      .replaceAll('\u202f', '\u00a0'); // Windows-1252 has no narrow space
    writeFileSync(path, iconv.encode(text, how.encoding, { addBOM: how.addBOM }));

    const table = await readTable(path, { required: ['id', 'assets'] });
    expect(table.text('id')).toEqual(banks.map(({ id }) => id));
    expect(table.text('name')).toEqual(banks.map(({ name }) => name));
    expect(table.dates('report_date')).toEqual(banks.map(({ date }) => date.toISOString().slice(0, 10)));
    expect([...table.numbers('assets')]).toEqual(banks.map(({ cents }) => cents / 100));
  });
  await fc.assert(property, seeded);
});

test('the quick way and the full way to read a number both equal Number()', () => {
  const digits = fc.stringMatching(/^-?\d{1,12}\.\d{1,9}$/);
  const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
  const property = fc.property(fc.oneof(digits, double), (text) => {
    expect(parseNumber(text)).toBe(Number(text));
    expect(frameTable([{ x: '0.5' }, { x: text }]).numbers('x')[1]).toBe(Number(text));
  });
  fc.assert(property, { ...seeded, numRuns: 2000 });
});

test('the order of rows does not change a history', () => {
  const row = fc.record({ id: fc.constantFrom('1', '2', '10', 'a'), time: fc.nat(5), x: fc.nat(1) });
  const summary = (rows) => {
    const table = frameTable(rows);
    return histories(table, table.text('id'), table.numbers('time')).map((history) => [
      history.rows.map((i) => rows[i]),
      history.rejected.length,
    ]);
  };
  fc.assert(
    fc.property(fc.array(row, { minLength: 1 }), (rows) => {
      expect(summary(rows.toReversed())).toEqual(summary(rows));
    }),
    seeded,
  );
});

test('any jumble gives a table or an InputError, never a crash', async () => {
  const path = saved('');
  const jumble = fc.string({ unit: fc.constantFrom(...'ab12.,;"\n\r\t%(-/ '), size: 'medium' });
  const property = fc.asyncProperty(fc.oneof(jumble, fc.uint8Array()), async (content) => {
    writeFileSync(path, content);
    try {
      const table = await readTable(path);
      for (const column of table.columns) {
        for (const kind of ['text', 'numbers', 'dates'])
          expect(table[kind](column)).toHaveLength(table.rowCount);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  await fc.assert(property, { ...seeded, numRuns: 500 });
});
