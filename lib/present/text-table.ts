import { format } from './format.js';

/** Lines of cells in padded columns, with a rule under the first. */
export function alignColumns(lines: readonly string[][], alignsRight: readonly boolean[]): string {
  // Control characters in a name could otherwise drive the terminal.
  const clean = lines.map((line) => line.map((cell) => cell.replace(/\p{Cc}+/gu, ' ')));
  const widths = alignsRight.map((_, i) =>
    clean.reduce((widest, line) => Math.max(widest, line[i].length), 0),
  );
  return [clean[0], widths.map((width) => '-'.repeat(width)), ...clean.slice(1)]
    .map((line) =>
      line.map((cell, i) => (alignsRight[i] ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))),
    )
    .map((line) => line.join('  ').trimEnd())
    .join('\n');
}

/** Rows as a plain-text table, with one column per field. */
export function textTable(rows: readonly object[]): string {
  if (rows.length === 0) return '(no rows)';
  const records = rows as readonly Record<string, unknown>[];
  const columns = [...new Set(records.flatMap((row) => Object.keys(row)))];
  return alignColumns(
    [columns, ...records.map((row) => columns.map((name) => format(row[name])))],
    columns.map((name) => records.some((row) => typeof row[name] === 'number')),
  );
}
