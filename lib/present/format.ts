import { format as d3Format } from 'd3-format';

const MISSING = '–';

const formatters = new Map<string, (value: number) => string>();

function defaultSpecifier(value: number): string {
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 10_000) return 'd'; // years take no separator
  if (size >= 1e15 || size < 1e-4) return '.3~e';
  return size >= 1000 ? ',.0f' : '.4~r';
}

/**
 * A value as text. `specifier` is a d3-format one, such as ".2%" or ",.0f"; without it a number gets about
 * four significant digits. A missing value is a dash.
 */
export function format(value: unknown, specifier?: string): string {
  if (value === null || value === undefined || Number.isNaN(value)) return MISSING;
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (value instanceof Date) return value.toISOString().slice(0, 10);
  if (Array.isArray(value)) {
    const parts = value.map((item) => format(item, specifier));
    return value.length === 2 && typeof value[0] === 'number' ? parts.join(' to ') : parts.join(', ');
  }
  if (typeof value === 'bigint') return value.toString();
  if (typeof value !== 'number') return JSON.stringify(value);
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '−∞';
  const chosen = specifier ?? defaultSpecifier(value);
  const formatter = formatters.get(chosen) ?? d3Format(chosen);
  formatters.set(chosen, formatter);
  return formatter(value);
}

export function escapeHtml(text: string): string {
  // `$` too, or Jupyter would typeset what lies between two amounts of money.
  return text.replace(/[&<>"'$]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** JSON that is safe inside a script element. */
export function scriptJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}
