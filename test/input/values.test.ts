import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { withInput } from '../../lib/cli/input.js';
import {
  distinctRows,
  histories,
  idKey,
  parseDate,
  parseNumber,
  readTable,
} from '../../lib/data/input/index.js';
import { columnOf, tableOf } from './support.js';

describe('numbers', () => {
  test.for([
    ['1,234,567.5', 1234567.5],
    ['1 234', 1234],
    ["1'234.5", 1234.5],
    ['12,34,567', 1234567],
    ['$ (1,200)', -1200],
    ['($1,200)', -1200],
    ['-$5', -5],
    ['−5', -5],
    ['+.5', 0.5],
    ['1.44%', 0.0144],
    ['(0.02%)', -0.0002],
    ['1.5E+06', 1.5e6],
    ['$ -', 0],
    ['１２．５', 12.5],
  ])('%s is %s', ([text, value]) => expect(parseNumber(text)).toBe(value));

  test.for([
    '0x10',
    '100²',
    '1,23',
    '1.2.3',
    '12o',
    '--5',
    '(-5)',
    'Infinity',
    '1e999',
    '5m',
    '1 2',
    '%',
    'e5',
    '2011-06',
  ])('%s is not a number', (text) => expect(parseNumber(text)).toBeNaN());

  test('the usual marks for no value are missing, not unreadable', async () => {
    const table = await columnOf(['', 'NA', 'n/a', '#N/A', 'NULL', '.', 'ND', '-', '3']);
    expect([...table.numbers('x')]).toEqual([...Array(8).fill(NaN), 3]);
    table.checkReadable();
    expect(table.notes).toEqual([expect.stringContaining('1 dash read as missing')]);
  });

  test('1.234 is settled by its column, then by the other columns, then by a flag', async () => {
    expect([...(await columnOf(['1.234', '2,5'], {}, ';')).numbers('x')]).toEqual([1234, 2.5]);
    expect([...(await tableOf('x;y\n1.234;0.5')).numbers('x')]).toEqual([1.234]);
    const table = await columnOf(['1.234'], {}, ';');
    expect(() => table.numbers('x')).toThrow(/banks.csv, row 2, column "x": "1.234" is .*--decimal/);
    expect([...(await columnOf(['1.234'], { decimal: ',' }, ';')).numbers('x')]).toEqual([1234]);
  });

  test('in a comma-separated file, 1,234 is a thousand, with a note', async () => {
    const table = await columnOf(['1.234', '1,234']);
    expect([...table.numbers('x')]).toEqual([1.234, 1234]);
    expect(table.notes[0]).toContain('--decimal');
  });

  test('one bad cell costs only its own row', async () => {
    const table = await tableOf('Title\nid,Tier 1\n1,1.5\n\n2,12o\n3,2.5\n4,"2,5"');
    expect([...table.numbers('tier1')]).toEqual([1.5, NaN, 2.5, NaN]);
    expect([0, 1, 2].map((row) => table.problem(row))).toEqual([
      undefined,
      'row 5, column "Tier 1": "12o" is not a number',
      undefined,
    ]);
    expect(table.notes).toEqual([expect.stringContaining('first of 2 unreadable cells')]);
    expect(() => table.checkReadable()).toThrow('banks.csv, row 5');
  });

  test('a row with a cell too many or too few gives no numbers', async () => {
    const table = await tableOf('id,x,y\n1,1,200,3\n2,4,5\n3,6\n4,7,8');
    expect([...table.numbers('x')]).toEqual([NaN, 4, NaN, 7]);
    expect(table.problem(0)).toContain('more cells');
    expect(table.problem(2)).toContain('fewer cells');
  });

  test('a column of text is no column of numbers', async () => {
    const table = await columnOf(['Oak', 'Elm']);
    expect([table.isNumeric('id'), table.isNumeric('x')]).toEqual([true, false]);
    expect(() => table.numbers('x')).toThrow('No cell of the column can be read');
  });
});

describe('rates', () => {
  test('1.44% is 0.0144, and a bare 1.44 names the column', async () => {
    expect([...(await columnOf(['1.44%', '0.02', '150%'])).rates('x')]).toEqual([0.0144, 0.02, 1.5]);
    const table = await columnOf(['0.5', '0.8', '1.44']);
    expect(() => table.rates('x')).toThrow(
      /row 4, column "x": 1.44 looks like a percentage.*0.0144.*--percent x/,
    );
  });

  test('a flag or a heading says that a column is in percent', async () => {
    expect([...(await columnOf(['1.44', '2%'], { percent: ['X'] })).rates('x')]).toEqual([0.0144, 0.02]);
    expect([...(await tableOf('id,Rate (%)\n1,1.44')).rates('rate')]).toEqual([0.0144]);
  });

  test('a percent heading over stored fractions is ambiguous', async () => {
    const table = await readTable([{ 'Rate (%)': 0.0144 }]);
    expect(() => table.rates('rate')).toThrow('the heading says percent');
  });

  test('a lone percentage among fractions costs only its row', async () => {
    const table = await columnOf(['0.01', '1.44', '0.02']);
    expect([...table.rates('x')]).toEqual([0.01, NaN, 0.02]);
    expect(table.problem(1)).toContain('looks like a percentage');
  });

  test('a column only partly marked with %, or a mistyped --percent, gets a note', async () => {
    const table = await columnOf(['1.2%', '0.5'], { percent: ['y'] });
    table.rates('x');
    expect(table.notes).toEqual([
      expect.stringContaining('no column "y"'),
      expect.stringContaining('such as 0.5'),
    ]);
  });

  test('an unusual fraction gets a note', async () => {
    const table = await columnOf(['0.8516']);
    expect([...table.rates('x', { usual: 0.3 })]).toEqual([0.8516]);
    expect(table.notes[0]).toContain('0.8516 looks like a percentage');
  });
});

describe('dates', () => {
  test.for([
    ...['2011-06-30', '2011/6/30', '20110630', '2011-06-30T23:00:00-05:00', '2011-06-30 00:00:00', '40724'],
    ...['6/30/2011', '30/06/2011', '30.06.11', '6/30/2011 12:00:00 AM', '30-Jun-11', '30JUN2011'],
    ...[
      'June 30, 2011',
      'Thursday, June 30th, 2011',
      '30 June 2011',
      '2011-06',
      '201106',
      'Jun-11',
      'JUN2011',
    ],
    ...['2011Q2', '2011-q2', '2011:Q2', 'Q2 2011', '2Q11', "Q2'11", '2nd Quarter 2011'],
  ])('%s is 30 June 2011', async (text) => {
    const table = await columnOf([text]);
    expect([table.dates('x')[0], table.quarters('x')[0]]).toEqual(['2011-06-30', 4 * 2011 + 1]);
  });

  test.for(['2011-02-29', '2011-13-01', '2011Q5', 'Junk 2011', '12', '0.25', '2011.25'])(
    '%s is no date',
    (text) => {
      expect(parseDate(text, 'mdy')).toBe('');
    },
  );

  test('01/02/2024 is settled by its column or by a flag, never guessed', async () => {
    expect((await columnOf(['01/02/2024', '13/02/2024'])).dates('x')[0]).toBe('2024-02-01');
    expect((await columnOf(['01/02/2024'], { dateOrder: 'mdy' })).dates('x')).toEqual(['2024-01-02']);
    const table = await columnOf(['01/01/2024', '01/02/2024']);
    expect(() => table.dates('x')).toThrow(/row 3, column "x": "01\/02\/2024".*--date-order/);
  });

  test('a column that proves both orders is not read by majority', async () => {
    const table = await columnOf(['13/01/2024', '14/01/2024', '01/15/2024', '02/03/2024']);
    expect(() => table.dates('x')).toThrow('--date-order');
  });
});

describe('ids, duplicates and gaps', () => {
  test('ids that differ only by leading zeros join', () => {
    expect(['00123', 123, '123.0', '000', '0A1', '100'].map(idKey)).toEqual([
      '123',
      '123',
      '123',
      '0',
      '0A1',
      '100',
    ]);
  });

  test('a duplicate is left out, and rows in conflict each get a problem', async () => {
    const table = await tableOf('id,x\n01,5\n2,6\n1,5\n3,7\n3,8');
    expect(distinctRows(table, [table.text('id')])).toEqual([0, 1, 3, 4]);
    expect(table.problem(3)).toBe('row 5: row 6 has the same id, and the values differ');
    expect(table.notes[0]).toBe('banks.csv: left out 1 duplicate row (row 4).');
  });

  test('rows with no id are no duplicates of one another', async () => {
    const table = await tableOf('id,x\n,5\n,5\n1,6');
    expect(distinctRows(table, [table.text('id')])).toEqual([0, 1, 2]);
    expect(table.problem(1)).toBe('row 3: it has no id');
  });

  test('histories are sorted, with duplicates, gaps and undated rows counted', async () => {
    const table = await tableOf(
      'id,date,x\n10,2011Q4,1\n9,2011Q2,2\n10,2011Q1,3\n009,2011Q1,4\n9,2011Q2,2\n9,,5\n10,2012Q1,6\n10,2012Q1,7',
    );
    expect(histories(table, table.text('id'), table.quarters('date'), { step: 1 })).toEqual([
      { id: '9', rows: [3, 1], rejected: [5] },
      { id: '10', rows: [2, 0], rejected: [6, 7] },
    ]);
    expect(table.notes.join('\n')).toMatch(
      /1 row without.*\n.*1 duplicate row.*\n.*2 rows have the same.*\n.*1 gap/,
    );
  });
});

test("a command's flags pass straight on to readTable", async () => {
  const flags = ['--decimal', 'comma', '--date-order', 'dmy', '--percent', 'x', '--delimiter', 'tab'];
  const table = await tableOf(
    'date\tx\n01/02/2024\t1,234',
    withInput(new Command()).parse(flags, { from: 'user' }).opts(),
  );
  expect([table.dates('date')[0], table.rates('x')[0]]).toEqual(['2024-02-01', 0.01234]);
});
