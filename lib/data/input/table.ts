import { InputError } from '../../numerics/errors.js';
import { quarterOfDate } from '../../numerics/quarters.js';
import type { RawTable } from './body.js';
import { forEachCell, isMissing, textOf } from './cells.js';
import { columnKey, isPercentHeading, lacksColumns, nameColumns, withoutUnit } from './header.js';
import { parseNumber, provenMark } from './numbers.js';
import type { DecimalMark, ReadOptions } from './options.js';
import {
  checkFractions,
  type ColumnReading,
  type NumberColumn,
  type RateBounds,
  readDates,
  readNumbers,
} from './typed-columns.js';
import { counted, quoted } from './wording.js';

/**
 * A table whose columns are given a type as they are asked for. Rows count from 0, in the file's order.
 * A cell that cannot be read is missing in its column, and gives its row a `problem`, so read the columns
 * first, and `problem` and `notes` after them. Each call gives a fresh array.
 */
export class InputTable {
  /** What messages call the table: its path, as a rule. */
  readonly name: string;
  /** Column names in plain form, such as short_debt. Any spelling of a name finds its column. */
  readonly columns: readonly string[];
  readonly rowCount: number;
  /** What was dropped, assumed or unreadable so far, with counts. */
  readonly notes: string[];

  private readonly positions = new Map<string, number[]>();
  private readonly problems = new Map<number, string>();
  private tableMark?: { mark?: DecimalMark };

  constructor(
    private readonly raw: RawTable,
    private readonly options: ReadOptions,
  ) {
    this.name = raw.name;
    this.rowCount = raw.rowCount;
    this.notes = [...raw.notes];
    const names = nameColumns(raw.headings, options);
    names.forEach((name, i) => this.positions.set(columnKey(name), [...this.positionsOf(name), i]));
    this.columns = [...new Set(names.filter((_, i) => raw.headings[i] || this.textAt(i).some(Boolean)))];
    // A column that took the caller's name for it still answers to its own.
    raw.headings.forEach((heading, i) => {
      if (heading && !this.has(heading)) this.positions.set(columnKey(heading), [i]);
    });

    const lacks = options.required?.filter((column) => !this.has(column)) ?? [];
    if (lacks.length > 0) throw lacksColumns(this.name, lacks, raw.headings);
    for (const column of options.percent ?? []) {
      if (!this.has(column))
        this.note(`${this.name} has no column ${quoted(column)}, which --percent names.`);
    }
    for (const [row, cause] of raw.misaligned) this.reject(row, cause);
    const [first] = raw.misaligned;
    if (first) this.noteProblems(raw.misaligned.size, 'unreadable row', ...first);
  }

  has(column: string): boolean {
    return this.positionsOf(column).length > 0;
  }

  /** Whether most of a column's values are numbers. Asking records no problem. */
  isNumeric(column: string): boolean {
    const values = this.text(column).filter((text) => !isMissing(text));
    const sample = values.filter((_, row) => row % Math.ceil(values.length / 1000) === 0);
    const isNumber = (text: string): boolean =>
      !Number.isNaN(parseNumber(text, '.')) || !Number.isNaN(parseNumber(text, ','));
    return 2 * sample.filter(isNumber).length > sample.length;
  }

  /** Trimmed text, with leading zeros kept; '' where blank. */
  text(column: string): string[] {
    return this.textAt(this.position(column));
  }

  /** NaN where missing or unreadable. "1.44%" is 0.0144. */
  numbers(column: string): Float64Array {
    return this.read(column, (reading) => this.numberColumn(column, reading).values);
  }

  /** As `numbers`, for fractions: bare percentages such as 1.44 are an error that names the column. */
  rates(column: string, bounds: RateBounds = {}): Float64Array {
    return this.read(column, (reading) => {
      const numbers = this.numberColumn(column, reading);
      if (!this.isPercent(column)) checkFractions(reading, column, numbers, bounds);
      return numbers.values;
    });
  }

  /** As `numbers`, for a column that its format gives in percent: 1.44 and "1.44%" are both 0.0144. */
  percentages(column: string): Float64Array {
    return this.read(column, (reading) => this.numberColumn(column, reading, true).values);
  }

  /** ISO dates; '' where missing or unreadable. A quarter, month or year gives its last day. */
  dates(column: string): string[] {
    return this.read(column, (reading) => {
      const texts = this.text(column);
      for (const row of this.raw.misaligned.keys()) texts[row] = '';
      return readDates(reading, texts, this.options.dateOrder);
    });
  }

  /** The quarter that holds each date, as 4·year + (0 to 3); NaN where missing or unreadable. */
  quarters(column: string): Float64Array {
    const dates = this.dates(column);
    return new Float64Array(dates.length).map((_, row) => (dates[row] ? quarterOfDate(dates[row]) : NaN));
  }

  /** A row's number as a spreadsheet shows it, with title, header and blank rows counted. */
  rowNumber(row: number): number {
    return this.raw.rowNumbers?.[row] ?? row + 1;
  }

  /** As in `banks.csv, row 7, column "Tier 1"`. */
  where(row: number, column?: string): string {
    return `${this.name}, ${this.place(row, column)}`;
  }

  /** Why a row cannot be trusted, as in `row 7, column "Tier 1": "12o" is not a number`; else undefined. */
  problem(row: number): string | undefined {
    return this.problems.get(row);
  }

  /** Gives a row a problem, unless it has one already. */
  reject(row: number, cause: string, column?: string): void {
    if (!this.problems.has(row)) this.problems.set(row, `${this.place(row, column)}: ${cause}`);
  }

  /** Throws at the first problem. This is for input, such as one time series, in which every row is needed. */
  checkReadable(): void {
    const [first] = this.problems.values();
    const others = this.problems.size - 1;
    if (first)
      throw new InputError(
        `${this.name}, ${first}.${others ? ` ${counted(others, 'more row')} cannot be read.` : ''}`,
      );
  }

  private positionsOf(column: string): number[] {
    return this.positions.get(columnKey(column)) ?? [];
  }

  private position(column: string): number {
    const [first, ...others] = this.positionsOf(column);
    if (first === undefined) throw lacksColumns(this.name, [column], this.raw.headings);
    const cells = others.length > 0 ? this.textAt(first) : [];
    const rival = others.find((other) => this.textAt(other).some((text, row) => text !== cells[row]));
    if (rival === undefined) return first;
    throw new InputError(
      `${this.name}: columns ${first + 1} and ${rival + 1} are both called ${column}, and differ. Rename one.`,
    );
  }

  private heading(column: string): string {
    return this.raw.headings[this.positionsOf(column)[0]] || column;
  }

  private place(row: number, column?: string): string {
    return `row ${this.rowNumber(row)}${column ? `, column ${quoted(this.heading(column))}` : ''}`;
  }

  private textAt(position: number): string[] {
    const texts = new Array<string>(this.rowCount);
    forEachCell(this.raw.columns[position], (cell, row) => (texts[row] = textOf(cell)));
    return texts;
  }

  private note(text: string): void {
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  private noteProblems(count: number, noun: string, row: number, cause: string, column?: string): void {
    const more = count > 1 ? ` It is the first of ${counted(count, noun)}.` : '';
    if (count > 0) this.note(`${this.where(row, column)}: ${cause}.${more}`);
  }

  private read<Values>(column: string, convert: (reading: ColumnReading) => Values): Values {
    let first = { row: 0, cause: '' };
    let rejected = 0;
    const values = convert({
      cells: this.raw.columns[this.position(column)],
      rowCount: this.rowCount,
      where: (row) => this.where(row, column),
      note: (text) => this.note(`${this.name}, column ${quoted(this.heading(column))}: ${text}`),
      reject: (row, cause) => {
        if (this.raw.misaligned.has(row)) return;
        if (rejected++ === 0) first = { row, cause };
        this.reject(row, cause, column);
      },
    });
    if (rejected > 0 && rejected === this.rowCount) {
      throw new InputError(
        `${this.where(first.row, column)}: ${first.cause}. No cell of the column can be read.`,
      );
    }
    this.noteProblems(rejected, 'unreadable cell', first.row, first.cause, column);
    return values;
  }

  private isStatedPercent(column: string): boolean {
    const [position] = this.positionsOf(column);
    return this.options.percent?.some((name) => this.positionsOf(name)[0] === position) ?? false;
  }

  private isPercent(column: string): boolean {
    return this.isStatedPercent(column) || isPercentHeading(this.heading(column));
  }

  private numberColumn(
    column: string,
    reading: ColumnReading,
    isStated = this.isStatedPercent(column),
  ): NumberColumn {
    const { delimiter, columns, misaligned } = this.raw;
    const isPercent = isStated || this.isPercent(column);
    const mark = (): DecimalMark | undefined =>
      this.options.decimal ??
      provenMark([reading.cells]) ??
      (this.tableMark ??= { mark: provenMark(columns) }).mark;
    const numbers = readNumbers(reading, { mark, delimiter, isPercent });
    for (const row of misaligned.keys()) numbers.values[row] = NaN;

    const heading = this.heading(column);
    const isBare = (value: number, row: number): boolean =>
      !numbers.withPercentSign[row] && Math.abs(value) > 0;
    if (isPercent && !isStated && numbers.values.some(isBare)) {
      // A workbook stores a cell shown as 1.44% as 0.0144, whatever its heading says.
      if (!delimiter && !numbers.values.some((value) => Math.abs(value) > 0.01)) {
        throw new InputError(
          `${this.name}, column ${quoted(heading)}: the heading says percent, but no value is above 1. ` +
            `Give --percent ${column} if they are percentages, or take the unit off the heading.`,
        );
      }
      reading.note('read as percentages, as the heading says.');
    } else if (!isPercent && columnKey(heading) !== columnKey(column) && withoutUnit(heading) !== heading) {
      reading.note(`read as ${column}, with no change of unit.`);
    }
    return numbers;
  }
}
