import { InputError } from '../../numerics/errors.js';
import { idKey } from '../input/index.js';
import type { Bank } from './batch.js';

const SHOWN = 8;

function words(text = ''): string[] {
  return (
    text
      .toLowerCase()
      .replace(/['’.]/g, '')
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** Tries the id, then the whole name, then names that hold every word, all regardless of case and punctuation. */
export function findBank(banks: readonly Bank[], query: string): number {
  const [id, wanted] = [query.trim(), words(query)];
  const tests: ((bank: Bank) => boolean)[] = [
    (bank) => bank.id === id,
    (bank) => idKey(bank.id) === idKey(id),
    (bank) => words(bank.name).join(' ') === wanted.join(' '),
    (bank) => wanted.every((word) => words(bank.name).some((part) => part.startsWith(word))),
  ];
  for (const matches of wanted.length > 0 ? tests : []) {
    const found = banks.filter(matches);
    if (found.length === 1) return banks.indexOf(found[0]);
    if (found.length === 0) continue;
    const list = found
      .slice(0, SHOWN)
      .map(({ id, name, state }) => [id, name, state].filter(Boolean).join(' '));
    const more = found.length > SHOWN ? '; …' : '';
    throw new InputError(
      `${found.length} banks match "${query}". Give the id of one: ${list.join('; ')}${more}`,
    );
  }
  throw new InputError(`No bank has the id or name "${query}".`);
}
