import { checkLimit } from '../limits.js';
import { type Cell, type Cells, ColumnStore, isBlank, type RowSource, textOf } from './cells.js';
import { filledCount } from './header.js';
import { counted, listed } from './wording.js';

/** A table's cells before any is given a type. */
export interface RawTable {
  name: string;
  delimiter?: string;
  /** The header's cells as typed. */
  headings: string[];
  columns: Cells[];
  rowCount: number;
  /** Each row's number in its file. A frame's rows are numbered from 1. */
  rowNumbers?: readonly number[];
  /** Rows with more cells than the header, whose values may be under the wrong headings. */
  overlong: ReadonlySet<number>;
  notes: string[];
}

const TOTAL = /^(grand |sub-?)?totals?:?$/i;
const FOOTNOTE = /^(\*|©|(sources?|notes?)\b)/i;

/** What a row that is not data is, or `remark` for lone text, which is data only if more data follows. */
function kindOf(row: Cell[], headings: readonly string[]): string | undefined {
  const first = row.findIndex((cell) => !isBlank(cell));
  if (first < 0) return 'blank';
  const text = textOf(row[first]);
  if (text.charCodeAt(0) <= 57 && text.charCodeAt(0) >= 48 && row.length > 1) return undefined; // a digit
  if (TOTAL.test(text)) return 'total';
  if (text === headings[first] && headings.every((heading, i) => heading === textOf(row[i]))) {
    return 'repeated header';
  }
  if (text.startsWith('# ')) return 'comment';
  if (headings.length < 2 || !isBlank(row[first + 1]) || filledCount(row) > 1) return undefined;
  const isProse = /\p{L}.*\s|:/u.test(text) && (row.length === 1 || headings.length > 2);
  return isProse || FOOTNOTE.test(text) || text[0] === '#' ? 'remark' : undefined;
}

/** Gathers the rows below the header, which is row `headerIndex` of the source, or −1 if it has none. */
export async function readBody(
  source: RowSource,
  headings: string[],
  headerIndex: number,
): Promise<RawTable> {
  const { name, delimiter } = source;
  const store = new ColumnStore(headings.length, delimiter !== undefined);
  const named = headings.findLastIndex(Boolean) + 1;
  const rowNumbers: number[] = [];
  const overlong = new Set<number>();
  const short: number[] = [];
  const padded: number[] = [];
  const skipped = new Map<string, number[]>();
  let remarks: { row: Cell[]; number: number }[] = [];
  let number = 0;

  await source.read((rows) => {
    const kept: Cell[][] = [];
    const keep = (row: Cell[], rowNumber: number): void => {
      if (row.length < named) short.push(rowNumber);
      else if (row.length > headings.length) {
        if (filledCount(row.slice(headings.length)) > 0) overlong.add(rowNumbers.length);
        else padded.push(rowNumber);
      }
      kept.push(row);
      rowNumbers.push(rowNumber);
    };
    for (const row of rows) {
      if (++number <= headerIndex + 1) continue;
      const kind = kindOf(row, headings);
      if (kind === undefined) {
        for (const remark of remarks) keep(remark.row, remark.number);
        if (remarks.length > 0) remarks = [];
        keep(row, number);
      } else if (kind === 'remark') remarks.push({ row, number });
      else if (kind !== 'blank' && !skipped.get(kind)?.push(number)) skipped.set(kind, [number]);
    }
    checkLimit('rows', rowNumbers.length + remarks.length, name);
    store.add(kept);
  });

  if (remarks.length > 0)
    skipped.set(
      'footnote',
      remarks.map((remark) => remark.number),
    );
  const notes = [...source.notes];
  const report = (rows: number[], what: string): void => {
    if (rows.length > 0) notes.push(`${name}: ${what} (row ${listed(rows)}).`);
  };
  for (const [kind, rows] of skipped) report(rows, `left out ${counted(rows.length, `${kind} row`)}`);
  report(
    short,
    `${counted(short.length, 'row')} with fewer cells than the header; the last are taken as missing`,
  );
  if (padded.length < rowNumbers.length) {
    report(
      padded,
      `${counted(padded.length, 'row')} with a delimiter too many; check that no cell has shifted`,
    );
  }
  const columns = headings.map((_, position) => store.column(position));
  return { name, delimiter, headings, columns, rowCount: rowNumbers.length, rowNumbers, overlong, notes };
}
