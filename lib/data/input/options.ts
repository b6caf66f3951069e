export type DecimalMark = '.' | ',';
export type DateOrder = 'mdy' | 'dmy' | 'ymd';

/** What a file may leave ambiguous. Each is also a flag of every command that reads a file. */
export interface FormatOptions {
  /** The decimal mark. By default the file's own numbers settle it. */
  decimal?: DecimalMark;
  /** The order of a date such as 01/02/03. By default the column's own dates settle it. */
  dateOrder?: DateOrder;
  /** Such as "windows-1250". By default UTF-8 or UTF-16, else Windows-1252 with a note. */
  encoding?: string;
  /** What separates the cells. By default a comma, tab, semicolon or bar, whichever fits. */
  delimiter?: string;
  /** A workbook's sheet, by name or by number from 1. By default the first with the required columns. */
  sheet?: string | number;
  /** Columns whose bare numbers are percentages, so that 1.44 means 0.0144. */
  percent?: readonly string[];
}

export interface ReadOptions extends FormatOptions {
  /** Columns that must be there. They also find the header below any title rows. */
  required?: readonly string[];
  /** Other names that a column goes by, best first, as in `{id: ['cert', 'bank']}`. */
  aliases?: Readonly<Record<string, readonly string[]>>;
  /** The column names of a file that has no header row. */
  header?: readonly string[];
  /** The file has several tables, one below another, and only the first is wanted. */
  isStacked?: boolean;
  /** What messages call the input. By default its path. */
  label?: string;
}
