import { type Command, InvalidArgumentError, Option } from 'commander';
import type { DecimalMark, FormatOptions } from '../data/input/options.js';
import { listArgument } from './output.js';

/** The flags of `withInput`, parsed. Pass them on to `readTable` as they are. */
export type InputOptions = FormatOptions;

function decimalArgument(text: string): DecimalMark {
  if (/^(point|dot|\.)$/i.test(text)) return '.';
  if (/^(comma|,)$/i.test(text)) return ',';
  throw new InvalidArgumentError('It must be point or comma.');
}

/** Adds the flags that settle what a file leaves ambiguous. */
export function withInput(command: Command): Command {
  const options = [
    new Option('--decimal <mark>', 'decimal mark: point or comma').argParser(decimalArgument),
    new Option('--date-order <order>', 'order of dates such as 01/02/03').choices(['mdy', 'dmy', 'ymd']),
    new Option('--percent <columns>', 'columns in which 1.44 means 1.44%, as a,b').argParser(listArgument),
    new Option('--delimiter <character>', 'what separates the cells, or "tab"'),
    new Option('--encoding <name>', 'text encoding, such as windows-1250'),
    new Option('--sheet <name>', "a workbook's sheet, by name or number"),
  ];
  for (const option of options) command.addOption(option.helpGroup('Input, where a file is ambiguous:'));
  return command;
}
