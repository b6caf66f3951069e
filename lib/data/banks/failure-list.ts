import { checkInteger, InputError } from '../../numerics/errors.js';
import { quarterEnd } from '../../numerics/quarters.js';
import { idKey } from '../input/index.js';
import type { Origin } from '../origin.js';
import type { BankPanel } from './panel.js';

/** Money is in thousands of dollars, and NaN where the list does not give it. */
export interface Failure {
  /** The FDIC certificate or a plain file's id; '' for an early failure without a certificate. */
  id: string;
  /** ISO date. */
  date: string;
  name?: string;
  state?: string;
  /** The insurer's estimated loss, which can be negative. */
  cost: number;
  assets: number;
  deposits: number;
}

export interface FailureList extends Origin {
  /** Oldest first. */
  failures: Failure[];
  /** Banks that were kept open or merged with the insurer's help, as Citibank was. They did not fail. */
  assisted: Failure[];
  /** The ISO date up to which a bank that is not listed is known not to have failed. */
  completeThrough: string;
}

/** For each of `panel.banks`, its first failure since the quarter of its first report, or undefined. */
export function bankFailures(panel: BankPanel, list: FailureList): (Failure | undefined)[] {
  if ((panel.basis === 'stand-in') !== (list.basis === 'stand-in')) {
    throw new InputError(
      `Real and simulated banks cannot be joined: "${panel.source}" with "${list.source}".`,
    );
  }
  const byId = new Map<string, Failure[]>();
  for (const failure of list.failures)
    byId.set(idKey(failure.id), [...(byId.get(idKey(failure.id)) ?? []), failure]);
  return panel.banks.map(({ id }, bank) => {
    const listed = byId.get(idKey(id));
    return listed?.find(({ date }) => date > quarterEnd(panel.quarter[panel.history(bank)[0]] - 1));
  });
}

/** Months since year 0, so that the end of a quarter q is month 3q + 2. */
function monthOf(isoDate: string): number {
  return 12 * Number(isoDate.slice(0, 4)) + Number(isoDate.slice(5, 7)) - 1;
}

/**
 * For each row, 1 if the bank failed more than `after` and at most `months` months after the report, else 0.
 * It is NaN where the bank had failed before that window, or where the window outruns the list and no failure is
 * known. A bank that merged away counts as not failing.
 */
export function failedWithin(
  panel: BankPanel,
  list: FailureList,
  { months, after = 0 }: { months: number; after?: number },
): Float64Array {
  checkInteger('after', after, 0);
  checkInteger('months', months, after + 1);
  const failed = bankFailures(panel, list).map((failure) => (failure ? monthOf(failure.date) : Infinity));
  const dayAfter = new Date(Date.parse(list.completeThrough) + 86_400_000).toISOString();
  const lastWholeMonth = monthOf(dayAfter) - 1;
  return new Float64Array(panel.length).map((_, row) => {
    const reported = 3 * panel.quarter[row] + 2;
    const wait = failed[panel.bank[row]] - reported;
    if (wait <= months) return wait > after ? 1 : NaN;
    return reported + months <= lastWholeMonth ? 0 : NaN;
  });
}
