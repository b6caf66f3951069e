// One file of a bulk download: tab-delimited, with codes in line 1, captions in line 2, and no quoting.
// It is scanned as bytes, because a tenth of its cells are wanted and making strings of the rest costs most of the time.
import { InputError } from '../../../numerics/errors.js';
import { decodeText } from '../../input/decode.js';
import { isMissing } from '../../input/cells.js';
import { counted, parseNumber, quoted } from '../../input/index.js';
import { parsePlain } from '../../input/numbers.js';
import { checkLimit } from '../../limits.js';
import { WITHHELD } from '../formula.js';

const TAB = 9;
const LINE_FEED = 10;
const RETURN = 13;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

function unquoted(text: string): string {
  const trimmed = text.trim();
  return /^".*"$/s.test(trimmed) ? trimmed.slice(1, -1).trim() : trimmed;
}

/** Writes where each cell after `column` starts, and gives the last cell's column. Writes past `starts` are lost. */
function markTabs(bytes: Uint8Array, from: number, end: number, starts: Int32Array, column: number): number {
  // No branch, since a processor cannot guess where tabs fall: each byte is marked, and only a tab's mark is kept.
  let next = (column + 1) | 0;
  for (let at = from | 0; at < end;) {
    const minusOneIfTab = ((bytes[at] ^ TAB) - 1) >> 31;
    at = (at + 1) | 0;
    starts[next] = at;
    next = (next - minusOneIfTab) | 0;
  }
  return next - 1;
}

export class Schedule {
  /** What was dropped or unreadable, once the rows have been visited. */
  readonly notes: string[] = [];
  /** No fewer than the rows that will be visited. */
  readonly lineCount: number;
  /** The column headings, in capitals. */
  private readonly headings: string[];
  private readonly bodyStart: number;
  /** Where each cell of the current row starts, and where one more would. */
  private readonly starts: Int32Array;
  private readonly unreadable = { count: 0, first: '' };

  /** `hasText` says that cells other than numbers will be read, so that the encoding matters. */
  static async open(bytes: Buffer, name: string, hasText = false): Promise<Schedule> {
    const isPlain = !bytes.subarray(0, 400).includes(0) && bytes.includes(LINE_FEED);
    if (isPlain && !hasText) return new Schedule(bytes, name);
    const text = await decodeText(bytes, name);
    return new Schedule(Buffer.concat(Array.from(text.pieces(), (piece) => Buffer.from(piece))), name);
  }

  private constructor(
    private readonly bytes: Buffer,
    private readonly name: string,
  ) {
    this.bodyStart = bytes.indexOf(LINE_FEED) + 1 || bytes.length;
    const header = bytes.toString('utf8', 0, Math.min(this.bodyStart, 1_000_000));
    this.headings = header.split('\t').map((heading) => unquoted(heading).toUpperCase());
    checkLimit('columns', this.headings.length, name);
    if (this.headings[0] !== 'IDRSSD') {
      throw new InputError(
        `${name} is not an FFIEC bulk file, whose first line is IDRSSD and codes, with tabs between.`,
      );
    }
    this.starts = new Int32Array(this.headings.length + 1);
    this.lineCount = 1;
    for (let at = this.bodyStart; (at = bytes.indexOf(LINE_FEED, at) + 1) > 0;) {
      checkLimit('rows', ++this.lineCount, name);
    }
  }

  /** The place of a column, or −1. */
  column(heading: string): number {
    return this.headings.indexOf(heading.toUpperCase());
  }

  /** A cell of the current row, as text. */
  text(column: number): string {
    return column < 0
      ? ''
      : unquoted(this.bytes.toString('utf8', this.starts[column], this.starts[column + 1] - 1));
  }

  /** A cell of the current row: NaN if blank or unreadable, `WITHHELD` for CONF, and a fraction for "12.5%". */
  number(column: number): number {
    const whole = this.wholeNumber(column);
    if (whole !== undefined) return whole;
    const text = this.text(column);
    if (text.toUpperCase() === 'CONF') return WITHHELD;
    const plain = parsePlain(text, POINT);
    const value = Number.isFinite(plain) ? plain : parseNumber(text);
    if (Number.isNaN(value) && !isMissing(text) && this.unreadable.count++ === 0) {
      this.unreadable.first = `${quoted(text)}, for ${this.headings[column]} of IDRSSD ${this.text(0)}`;
    }
    return value;
  }

  /** Calls `visit` with each bank's IDRSSD, while its row is the current one. */
  forEachRow(visit: (rssd: number) => void): void {
    const { bytes, name } = this;
    const dropped = { count: 0, first: '' };
    let visited = 0;
    for (let start = this.bodyStart; start < bytes.length;) {
      const end = this.split(start);
      const next = end >= 0 ? end + 1 : bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
      const rssd = end >= 0 ? (this.wholeNumber(0) ?? Number(this.text(0))) : NaN;
      if (Number.isInteger(rssd) && rssd > 0) {
        visit(rssd);
        visited++;
      } else {
        const line = bytes.toString('utf8', start, Math.min(next, start + 1000));
        const isCaptions = start === this.bodyStart && /^("")?\t/.test(line);
        if (!isCaptions && line.trim() && dropped.count++ === 0) dropped.first = quoted(line);
      }
      start = next;
    }
    if (dropped.count > 0) {
      const lines = `${counted(dropped.count, 'line')} without an IDRSSD or with the wrong number of cells`;
      if (visited === 0) throw new InputError(`${name} has only ${lines} (first: ${dropped.first}).`);
      this.notes.push(`${name}: dropped ${lines} (first: ${dropped.first}).`);
    }
    const { count, first } = this.unreadable;
    if (count > 0)
      this.notes.push(`${name}: ${counted(count, 'unreadable cell')} left blank (first: ${first}).`);
  }

  /**
   * Finds the cells of the row at `start`, and gives its end, or −1 if they do not fit the header.
   * A line break before the last cell is inside a text field, so the row goes on.
   */
  private split(start: number): number {
    const { bytes, starts } = this;
    const last = this.headings.length - 1;
    let column = 0;
    let end = start - 1;
    starts[0] = start;
    do {
      const from = end + 1;
      end = bytes.indexOf(LINE_FEED, from);
      if (end < 0) end = bytes.length;
      column = markTabs(bytes, from, end, starts, column);
    } while (column > 0 && column < last && end < bytes.length);
    starts[last + 1] = bytes[end - 1] === RETURN ? end : end + 1;
    return column === last ? end : -1;
  }

  /** The usual cell, quickly: NaN if empty, and undefined unless it is a sign and up to 15 digits. */
  private wholeNumber(column: number): number | undefined {
    const { bytes } = this;
    const end = this.starts[column + 1] - 1;
    let at = this.starts[column];
    if (at === end) return NaN;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0) at++;
    if (at === end || end - at > 15) return undefined;
    let value = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return undefined;
      value = 10 * value + digit;
    }
    return sign * value;
  }
}
