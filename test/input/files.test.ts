import * as XLSX from '@e965/xlsx';
import { from } from 'arquero';
import { unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readGrid, readTable } from '../../lib/data/input/index.js';
import { LIMITS } from '../../lib/data/limits.js';
import { rowsOf } from '../../lib/numerics/frame.js';
import { needShared, root, sharedData } from '../support/shared.js';
import { saved, tableOf } from './support.js';

const required = ['id', 'name', 'date', 'short_debt'];
const clean = 'id,name,date,short_debt\n007,Crédit d’Été,2011-06-30,1200.5\n8,"Oak, Elm",2011-09-30,-35\n';
const expected = {
  ids: ['007', '8'],
  names: ['Crédit d’Été', 'Oak, Elm'],
  dates: ['2011-06-30', '2011-09-30'],
  debts: [1200.5, -35],
};

function content(table) {
  const debts = [...table.numbers('short_debt')];
  return { ids: table.text('id'), names: table.text('name'), dates: table.dates('date'), debts };
}

function workbook(sheets) {
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows, { UTC: true }), name);
  }
  return XLSX.write(book, { type: 'buffer', bookType: 'xlsx' });
}

const sheet = [
  ['Quarterly report'],
  [],
  ['ID', 'Name', 'Date', 'Short Debt'],
  ['007', 'Crédit d’Été', new Date('2011-06-30'), 1200.5],
  [8, 'Oak, Elm', '9/30/2011', '(35)'],
];

describe('a file as people save it reads as the clean one', () => {
  test.for(
    Object.entries({
      clean,
      'byte-order mark': `\ufeff${clean}`,
      'UTF-16': iconv.encode(clean, 'utf-16le', { addBOM: true }),
      'UTF-16, big-endian and unmarked': iconv.encode(clean, 'utf-16be'),
      'Windows-1252': iconv.encode(clean, 'windows-1252'),
      CRLF: clean.replaceAll('\n', '\r\n'),
      CR: clean.replaceAll('\n', '\r'),
      'mixed line endings': clean.replace('\n', '\r\n'),
      gzip: gzipSync(clean),
      zip: zipSync({ 'banks.csv': Buffer.from(clean) }),
      xlsx: workbook({ Notes: [['Read me']], Banks: sheet }),
      tabs: 'id\tname\tdate\tshort_debt\t\n007\tCrédit d’Été\t20110630\t1,200.50\t\n8\tOak, Elm\t20110930\t-35\t\n',
      semicolons:
        'id;name;date;short_debt\n007;Crédit d’Été;30.06.2011;1.200,5 €\n8;Oak, Elm;30.09.2011;35-\n',
      'sep= line': `sep=,\n${clean}`,
      'title and blank rows': `Banks, by date\nPrinted,today\n\n${clean.replace('\n8', '\n,,,\n\n8')}\n\n`,
      'padded cells':
        'ID , NAME, Date, shortDebt\n007, Crédit d’Été, 2011Q2, "$1,200.50"\n8, "Oak, Elm", Q3 2011, ($35)',
      'guarded ids': clean.replace('007', '"=""007"""'),
      'total and footnote': `${clean}Total,,,1165.5\nSource: invented\n`,
      'two files joined': clean.replace('\n8', '\n\ufeffid,name,date,short_debt\n8'),
    }),
  )('%s', async ([, file]) => {
    for (const options of [{ required }, typeof file === 'string' ? {} : { required }]) {
      const table = await tableOf(file, options);
      expect(content(table)).toEqual(expected);
      table.checkReadable();
    }
  });

  test('what is left out or assumed is noted, and a clean file has no notes', async () => {
    expect((await tableOf(clean)).notes).toEqual([]);
    expect((await tableOf(`${clean}Total,,,1\nSource: invented`)).notes).toEqual([
      'banks.csv: left out 1 total row (row 4).',
      'banks.csv: left out 1 footnote row (row 5).',
    ]);
    expect((await tableOf(iconv.encode(clean, 'windows-1252'))).notes[0]).toMatch(/Windows-1252.*--encoding/);
  });

  test('one stray byte does not garble the rest of a UTF-8 file', async () => {
    const table = await tableOf(Buffer.concat([Buffer.from('id,name\n1,Été\n2,A'), Buffer.of(0xff)]));
    expect(table.text('name')).toEqual(['Été', 'Aÿ']);
    expect(table.notes[0]).toContain('stray bytes');
  });

  test('another code page is named with an option', async () => {
    const table = await tableOf(iconv.encode('id,name\n1,Łódź', 'windows-1250'), {
      encoding: 'windows-1250',
    });
    expect(table.text('name')).toEqual(['Łódź']);
  });

  test('quotes that were not doubled shift nothing', async () => {
    const table = await tableOf(
      '"id","name","x"\n"1","Oak, "The Bank"","5"\n"2","Elm","a "b""\n"3","c ""d"", e","7"',
    );
    expect(table.text('name')).toEqual(['Oak, "The Bank"', 'Elm', 'c "d", e']);
    expect(table.text('x')).toEqual(['5', 'a "b"', '7']);
  });

  test("the FDIC's own download, which has such quotes, keeps its columns", async (context) => {
    needShared(context);
    const table = await readTable(join(sharedData, 'samples/csvFile1.csv.gz'));
    expect(table.numbers('lnreres')[table.text('cert').indexOf('23364')]).toBe(772377);
    table.checkReadable();
  });

  test('cells that span lines, and the pieces in which a long file is read, survive', async () => {
    const names = Array.from({ length: 30_000 }, (_, i) => `Banque é ${i}\n"second", line`);
    const rows = names.map((name, i) => `${i},"${name.replaceAll('"', '""')}"`);
    const table = await tableOf(['id,name', ...rows].join('\r\n'));
    expect(table.text('name')).toEqual(names);
    expect(table.where(29_999, 'name')).toBe('banks.csv, row 30001, column "name"');
  });
});

test('standard input is a file like any other', () => {
  const script = `const { readTable } = await import('bankrisk/data');
    console.log((await readTable('/dev/stdin')).text('id').join());`;
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: root,
    input: gzipSync(clean),
  });
  expect(String(printed)).toBe('007,8\n');
});

describe('headers', () => {
  test('case, spacing and punctuation do not matter', async () => {
    const table = await tableOf('ID,Tier 1,C&I,Short  Debt,,Loss-Rate\n1,2,3,4,,5', { required: ['ci'] });
    expect(table.columns).toEqual(['id', 'tier1', 'ci', 'short_debt', 'loss_rate']);
    expect([...table.numbers('LOSS RATE')]).toEqual([5]);
  });

  test('a name beats its aliases, and an earlier alias a later one', async () => {
    const aliases = { id: ['cert', 'bank'] };
    expect((await tableOf('bank,cert\na,b', { aliases })).text('id')).toEqual(['b']);
    expect((await tableOf('cert,id\na,b', { aliases })).text('id')).toEqual(['b']);
  });

  test('a unit in brackets is noted, and never merges two columns', async () => {
    const table = await tableOf('Assets ($000),Loans,Loans (domestic)\n1,2,3', { required: ['assets'] });
    expect(table.columns).toEqual(['assets', 'loans', 'loans_domestic']);
    expect([...table.numbers('assets')]).toEqual([1]);
    expect(table.notes[0]).toContain('no change of unit');
  });

  test('a missing column is named, with those that were found', async () => {
    await expect(tableOf('Report\nid,Asets\n1,2', { required: ['id', 'assets'] })).rejects.toThrow(
      'banks.csv lacks the column assets. It has "id", "Asets".',
    );
  });

  test('two columns of one name must agree, if they are used', async () => {
    const table = await tableOf('id,x,X,y,y\n1,2,3,4,4');
    expect(() => table.numbers('x')).toThrow('columns 2 and 3 are both called x');
    expect([...table.numbers('y')]).toEqual([4]);
  });

  test('a file with no header takes one', async () => {
    expect((await tableOf('A title\n\n1,2\n3,4', { header: ['a', 'b'] })).text('a')).toEqual(['1', '3']);
  });
});

describe('workbooks', () => {
  const book = workbook({ First: sheet, 'Second Try': sheet.slice(0, 4) });

  test('rows are numbered as the sheet shows them, and a choice of sheet is noted', async () => {
    const table = await tableOf(book, { required });
    expect(table.where(1, 'short_debt')).toBe('banks.csv, sheet "First", row 5, column "Short Debt"');
    expect(table.notes[0]).toContain('--sheet');
  });

  test('a sheet is chosen by name or number', async () => {
    for (const name of ['Second Try', 'second try', '2', 2]) {
      expect((await tableOf(book, { required, sheet: name })).rowCount).toBe(1);
    }
    await expect(tableOf(book, { sheet: 'Third' })).rejects.toThrow('It has "First", "Second Try"');
  });

  test('an error or a formula with no result is unreadable, not blank', async () => {
    const rows = [
      ['id', 'x'],
      [1, { t: 'e', v: 7 }],
      [2, { t: 'n', f: 'A2*2' }],
      [3, { t: 'n', f: 'A2*4', v: 4 }],
    ];
    const table = await tableOf(workbook({ Banks: rows }));
    expect([...table.numbers('x')]).toEqual([NaN, NaN, 4]);
    expect(table.problem(0)).toContain('#DIV/0!');
    expect(table.problem(1)).toContain('formula');
  });

  test('readGrid keeps every cell in its place', async () => {
    const grid = await readGrid(saved(workbook({ Odd: [[], [null, 'Loans', 5]] })));
    expect(grid[1]).toEqual([null, 'Loans', 5]);
  });
});

describe('frames', () => {
  const rows = [
    { ID: '007', Name: 'Crédit d’Été', Date: '2011Q2', 'Short Debt': 1200.5 },
    { ID: '8', Name: 'Oak, Elm', Date: '2011Q3', 'Short Debt': -35 },
  ];

  test('plain rows, arquero and danfo read alike', async () => {
    const { DataFrame } = await import('danfojs-node');
    const reordered = from([rows[1], { ...rows[0], ID: 'x' }, rows[0]])
      .filter('d.ID !== "x"')
      .orderby('Date');
    for (const frame of [rows, reordered, new DataFrame(rows)]) {
      expect(content(await readTable(frame, { required }))).toEqual(expected);
      expect(rowsOf(frame)).toEqual(rows);
    }
  });

  test('null, NaN and absent fields are missing, and Dates are days', async () => {
    const table = await readTable([
      { x: null, at: new Date(2011, 5, 30) },
      { x: NaN, at: new Date('2011-06-30') },
      {},
      { x: 2n },
    ]);
    expect([...table.numbers('x')]).toEqual([NaN, NaN, NaN, 2]);
    expect(table.dates('at')).toEqual(['2011-06-30', '2011-06-30', '', '']);
    table.checkReadable();
  });

  test('anything else is refused', () => {
    expect(() => rowsOf({ x: [1] })).toThrow('array of objects');
    expect(() => rowsOf([[1, 2]])).toThrow('Row 1 must be an object');
  });
});

describe('what is no table is refused by name', () => {
  test.for([
    ['', 'is empty'],
    ['id,x\n', 'has no rows of data'],
    ['id,x\n1,"Oak\n2,Elm\n', 'row 2: a quotation mark'],
    ['id,x\n1,"Oak\n2,"Elm"\n3,Ash', 'row 2: a quotation mark'],
    ['<!DOCTYPE html><html>', 'HTML'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old .xls'],
    [Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), 'not a text file'],
    [gzipSync(clean).subarray(0, 40), 'damaged gzip'],
    [workbook({ Banks: sheet }).subarray(0, 900), 'damaged workbook'],
  ])('%#: $1', async ([file, message]) => {
    await expect(tableOf(file)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(message),
    });
  });

  test('a missing file, and a folder', async () => {
    await expect(readTable(`${saved('')}.absent`)).rejects.toThrow('does not exist');
    await expect(readTable(dirname(saved('')))).rejects.toThrow('is a folder');
  });
});

describe('limits', () => {
  test('a file that is too large is refused unread', async () => {
    const path = saved('');
    truncateSync(path, LIMITS.fileBytes + 1);
    await expect(readTable(path)).rejects.toThrow('larger than the limit of 2 GB');
  });

  test('a zip is refused by the size it declares', async () => {
    const zip = Buffer.from(zipSync({ 'banks.csv': randomBytes(3e6) }, { level: 1 }));
    zip.writeUInt32LE(LIMITS.unzippedBytes + 1, zip.lastIndexOf('PK\x01\x02') + 24);
    await expect(tableOf(zip)).rejects.toThrow('unpacks to more than the limit');
  });

  test('so is a gzip file', async () => {
    const packed = gzipSync(randomBytes(3e6), { level: 1 });
    packed.writeUInt32LE(LIMITS.unzippedBytes + 1, packed.length - 4);
    await expect(tableOf(packed)).rejects.toThrow('unpacks to more than the limit');
  });

  test("a stray cell in a sheet's far corner", async () => {
    const entries = unzipSync(workbook({ Banks: sheet }));
    const part = 'xl/worksheets/sheet1.xml';
    entries[part] = Buffer.from(Buffer.from(entries[part]).toString().replace('r="D5"', 'r="XFD1048576"'));
    await expect(tableOf(zipSync(entries))).rejects.toThrow('limit of 50,000,000 cells');
  });

  test('too many rows', async () => {
    const frame = { columnNames: () => ['x'], array: () => new Uint8Array(LIMITS.rows + 1) };
    await expect(readTable(frame)).rejects.toThrow('limit of 10,000,000 rows');
  });

  test('too many columns', async () => {
    await expect(tableOf(`${'x,'.repeat(LIMITS.columns)}x\n1`)).rejects.toThrow('limit of 16,384 columns');
  });

  test('a zip entry is never written anywhere', async () => {
    const path = saved(zipSync({ '../escaped.csv': Buffer.from(clean) }));
    expect((await readTable(path)).rowCount).toBe(2);
    expect(readdirSync(join(path, '../..'))).not.toContain('escaped.csv');
  });
});
