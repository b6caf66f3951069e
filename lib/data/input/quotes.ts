import { filledCount } from './header.js';

function isPadded(row: string[]): boolean {
  return filledCount(row) > 1 && row.slice(1).every((cell) => cell === '' || cell.startsWith(' '));
}

/**
 * Gives a function that mends, in whole lines of text, two faults that would shift cells:
 * a space before the opening quote (`a, "b, c"`), where the file's `top` rows are padded so,
 * and quotes inside a cell that were not doubled (`"The "First" Bank"`), as in the FDIC's own downloads.
 */
export function quoteMender(delimiter: string, top: readonly string[][]): (text: string) => string {
  const mark = delimiter.replace(/[\\\]^-]/, '\\$&');
  const padding = top.some(isPadded) ? new RegExp(`(^|[${mark}]) +"`, 'gm') : undefined;
  const strayQuote = new RegExp(`[^"\\n${mark}]"[^"\\n${mark}]`);
  const cellEnd = `(?= *(?:[${mark}]|$))`;
  const quotedCell = new RegExp(`(?<=^|[${mark}])(?:"(?:[^"]|"")*"${cellEnd}|"(.*?)"${cellEnd})`, 'g');

  const mendLine = (line: string): string =>
    line.length < 100_000 && strayQuote.test(line)
      ? line.replace(quotedCell, (cell, faulty?: string) =>
          faulty ? `"${faulty.replaceAll('"', '""')}"` : cell,
        )
      : line;
  return (text) => {
    if (!text.includes('"')) return text;
    const unpadded = padding ? text.replace(padding, '$1"') : text;
    return strayQuote.test(unpadded) ? unpadded.split('\n').map(mendLine).join('\n') : unpadded;
  };
}
