import Papa from 'papaparse';

export function csvText(rows: readonly object[]): string {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const data = rows.map((row) => columns.map((name) => (row as Record<string, unknown>)[name]));
  const blanked = data.map((cells) => cells.map((cell) => (Number.isNaN(cell) ? null : cell)));
  // A leading quote keeps a spreadsheet from running a name as a formula.
  return Papa.unparse({ fields: columns, data: blanked }, { newline: '\n', escapeFormulae: /^[=+\-@\t\r]/ });
}
