import { checkLimit } from '../limits.js';

const ERROR_CELL = /(<(?:\w+:)?c [^>]*\bt=")e"/g;
const UNCALCULATED_CELL =
  /<c (?![^>]*\bt="str")[^>]*?\b(r="\w+")[^>]*><f\b[^>]*?(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g;

/** The cells in the rectangle from A1 to the farthest row and column, all of which a reader must hold. */
function spannedCells(xml: string): number {
  let [lastRow, lastColumn] = [0, ''];
  for (const [, column, row] of xml.matchAll(/ r="([A-Z]+)(\d+)"/g)) {
    lastRow = Math.max(lastRow, Number(row));
    if ((column.length - lastColumn.length || Number(column > lastColumn)) > 0) lastColumn = column;
  }
  return lastRow * [...lastColumn].reduce((count, letter) => 26 * count + letter.charCodeAt(0) - 64, 0);
}

/**
 * Checks a sheet's size. Errors such as #DIV/0!, and formulas saved with no result, become text,
 * since they would otherwise be read as blank cells.
 */
export function checkedSheet(bytes: Uint8Array, name: string): Uint8Array {
  const xml = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('latin1');
  checkLimit('sheetCells', spannedCells(xml), name);
  const marked = xml
    .replace(UNCALCULATED_CELL, '<c $1 t="str"><v>a formula saved without its result</v></c>')
    .replace(ERROR_CELL, '$1str"');
  return Buffer.from(marked, 'latin1');
}
