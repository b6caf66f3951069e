import { type Command, InvalidArgumentError, Option } from 'commander';
import { extname } from 'node:path';
import { writeWhole } from '../data/files.js';
import { DEFAULT_SEED } from '../numerics/random.js';
import { csvText } from '../present/csv.js';
import { textTable } from '../present/text-table.js';

const FORMATS = ['table', 'csv', 'json'] as const;

export interface OutputOptions {
  format?: (typeof FORMATS)[number];
  out?: string;
}

export function withOutput(command: Command): Command {
  return command
    .addOption(
      new Option('--format <format>', "output format (default: by --out's ending, else table)").choices(
        FORMATS,
      ),
    )
    .option('--out <file>', 'write the result to this file, not to standard output');
}

export function withSeed(command: Command): Command {
  return command.option('--seed <n>', 'seed of the random draws', numberArgument, DEFAULT_SEED);
}

/** Parses a flag's value, such as "0.05", "5%" or "1e5". */
export function numberArgument(text: string): number {
  const digits = text.trim().replace(/%$/, '');
  const value = digits === '' ? NaN : Number(digits);
  if (!Number.isFinite(value)) throw new InvalidArgumentError('It must be a number.');
  return digits === text.trim() ? value : value / 100;
}

/** Parses a flag's value such as "a,b". */
export function listArgument(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

/** Gathers a repeated flag's values such as "a=1". */
export function pairArgument(text: string, earlier = new Map<string, string>()): Map<string, string> {
  const match = /^([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new InvalidArgumentError('It must be name=value.');
  return earlier.set(match[1].trim(), match[2]);
}

export function warn(...messages: string[]): void {
  for (const message of messages) console.error(`warning: ${message}`);
}

/** Counts the rows whose status is not "ok", and quotes the first. */
export function warnOfStatuses(rows: readonly { status: string }[], what: string): void {
  const troubled = rows.filter(({ status }) => status !== 'ok');
  if (troubled.length === 0) return;
  warn(
    `${troubled.length} of ${rows.length} ${what}. Each has its reason as its status, such as: ${troubled[0].status}.`,
  );
}

/** Prints or saves a command's result: `document` as JSON, or the flat `rows` as a table or CSV. */
export async function emit(document: object, rows: readonly object[], options: OutputOptions): Promise<void> {
  const ending = extname(options.out ?? '').toLowerCase();
  const format = options.format ?? FORMATS.find((name) => ending === `.${name}`) ?? 'table';
  const text =
    format === 'json'
      ? JSON.stringify(document, null, 1)
      : format === 'csv'
        ? csvText(rows)
        : textTable(rows);
  if (options.out) await writeWhole(options.out, `${text}\n`);
  else process.stdout.write(`${text}\n`);
}
