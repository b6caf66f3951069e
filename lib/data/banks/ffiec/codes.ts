import { type Quarter, quarterName } from '../../../numerics/quarters.js';
import { type BankField, FIELD_NAMES, FIELDS } from '../fields.js';
import { type Formula, parseFormula } from '../formula.js';

export const FFIEC_FIELDS: readonly BankField[] = FIELD_NAMES.filter((field) => FIELDS[field].ffiec);

/** Where a field stands in the call reports of one quarter, or undefined if it was not collected then. */
export function codesOf(
  field: BankField,
  quarter: Quarter,
): { schedules: string[]; formula: Formula } | undefined {
  const name = quarterName(quarter);
  const text = Object.entries(FIELDS[field].ffiec ?? {}).findLast(([since]) => since <= name)?.[1];
  if (!text) return undefined;
  const [schedules, formula] = text.split(': ');
  return {
    schedules: schedules.split(' '),
    formula: parseFormula(formula.replace(/\b\w{4}\b/g, '(RCFD$& | RCON$&)')),
  };
}
