// The "panel of reporters" (POR), which gives each IDRSSD its FDIC certificate, name and state.
import { InputError } from '../../../numerics/errors.js';
import type { Quarter } from '../../../numerics/quarters.js';
import { type Bank, regulatoryId } from '../batch.js';
import type { BulkFile } from './files.js';
import { Schedule } from './schedule.js';

/** The Comptroller numbers the savings associations that it took over in 2011 from here. */
const FIRST_SAVINGS_CHARTER = 700_000;

async function readRoster(file: BulkFile, notes: string[]): Promise<Map<number, Bank>> {
  const schedule = await Schedule.open(await file.read(), file.name, true);
  const [certificate, charterNumber, name, state] = [
    'FDIC Certificate Number',
    'OCC Charter Number',
    'Financial Institution Name',
    'Financial Institution State',
  ].map((heading) => schedule.column(heading));
  if (certificate < 0) throw new InputError(`${file.name} lacks the column FDIC Certificate Number.`);
  const banks = new Map<number, Bank>();
  schedule.forEachRow((rssd) => {
    const bank: Bank = { id: regulatoryId(schedule.number(certificate), rssd), rssd };
    if (name >= 0) bank.name = schedule.text(name);
    if (state >= 0) bank.state = schedule.text(state);
    if (charterNumber >= 0) {
      const federal = schedule.number(charterNumber);
      bank.charter = federal >= FIRST_SAVINGS_CHARTER ? 'savings' : federal > 0 ? 'national' : 'state';
    }
    banks.set(rssd, bank);
  });
  notes.push(...schedule.notes);
  return banks;
}

/** Gives a function that describes a quarter's banks, each from the nearest roster that lists it. */
export function bankIdentifier(
  files: readonly BulkFile[],
  notes: string[],
): (banks: Bank[], quarter: Quarter) => Promise<Bank[]> {
  const rosters = files.filter((file) => file.schedule === 'POR');
  const read = new Map<BulkFile, Map<number, Bank>>();
  return async (banks, quarter) => {
    const distance = (file: BulkFile): number => Math.abs(file.quarter - quarter);
    const result = [...banks];
    const taken = new Set<string>();
    let unknown = [...banks.keys()];
    for (const file of [...rosters].sort((left, right) => distance(left) - distance(right))) {
      if (unknown.length === 0) break;
      const roster = read.get(file) ?? (await readRoster(file, notes));
      read.set(file, roster);
      for (const index of unknown) {
        const bank = roster.get(banks[index].rssd ?? 0);
        if (!bank) continue;
        // A certificate can pass to another bank in a merger, so a borrowed roster may give it out twice.
        result[index] = taken.has(bank.id) ? { ...bank, id: banks[index].id } : bank;
        taken.add(bank.id);
      }
      unknown = unknown.filter((index) => result[index] === banks[index]);
    }
    return result;
  };
}
