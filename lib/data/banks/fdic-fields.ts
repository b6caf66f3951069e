import { type BankField, FIELD_NAMES, FIELDS } from './fields.js';
import { type Formula, itemsOf, parseFormula } from './formula.js';

/** Each field that the FDIC publishes, as a formula in the FDIC's names. */
export const FDIC_FORMULAS = new Map<BankField, Formula>(
  FIELD_NAMES.flatMap((field) => {
    const { fdic } = FIELDS[field];
    return fdic ? [[field, parseFormula(fdic)] as const] : [];
  }),
);

/** The FDIC's names that those formulas use. */
export const FDIC_ITEMS = [...new Set([...FDIC_FORMULAS.values()].flatMap(itemsOf))];

/** What to request from the FDIC's `/financials` for a full bank panel. */
export const FDIC_FIELDS: readonly string[] = [
  ...['CERT', 'REPDTE', 'RSSDID', 'NAME', 'STALP', 'BKCLASS', 'ESTYMD'],
  ...FDIC_ITEMS,
];
