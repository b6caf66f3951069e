/** As in "1 row" or "1,200 rows". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`;
}

/** The first few items, as in "3, 8, 9 and 12 more". */
export function listed(items: readonly (string | number)[], most = 5): string {
  const rest = items.length > most ? ` and ${(items.length - most).toLocaleString('en-US')} more` : '';
  return items.slice(0, most).join(', ') + rest;
}

/** Text from a file, fit for a message: quoted, short, and unable to drive a terminal. */
export function quoted(text: string, most = 60): string {
  const clean = text.trim().replace(/\p{Cc}+/gu, ' ');
  return `"${clean.length > most ? `${clean.slice(0, most - 1)}…` : clean}"`;
}
