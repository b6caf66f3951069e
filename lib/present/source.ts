import { InputError } from '../numerics/errors.js';

export const BASES = ['printed', 'public-data', 'stand-in', 'definition', 'unavailable'] as const;

/** What a result rests on. */
export type Basis = (typeof BASES)[number];

/** A dataset's credit. Every loaded dataset has these fields, so it can be passed as it is. */
export interface Credit {
  basis: Basis;
  source: string;
}

/** What a table or chart was made from: datasets, or plain words. */
export type Source = Credit | string | readonly (Credit | string)[];

export const STAND_IN_LABEL = 'Simulated stand-in, not real data.';

/** The weakest basis among the datasets: one stand-in makes the whole result a stand-in. */
export function basisOf(evidence: Basis | Credit | readonly Credit[]): Basis {
  const bases = [evidence].flat().map((item) => (typeof item === 'string' ? item : item.basis));
  const weakest = (['unavailable', 'stand-in', 'public-data', 'printed', 'definition'] as const).find(
    (basis) => bases.includes(basis),
  );
  if (!weakest) throw new InputError(`A basis must be one of ${BASES.join(', ')}, but is "${bases.join()}".`);
  return weakest;
}

export function describeSource(source: Source | undefined): { line: string; isStandIn: boolean } {
  const items = [source ?? []].flat();
  const credits = [...new Set(items.map((item) => (typeof item === 'string' ? item : item.source)))];
  return {
    line: credits.length > 0 ? `Source: ${credits.join('; ').replace(/\.$/, '')}.` : '',
    isStandIn: items.some((item) => typeof item !== 'string' && item.basis === 'stand-in'),
  };
}

/** "figure-a.1" becomes "Figure A.1". Other names give nothing. */
export function exhibitLabel(id: string | undefined): string | undefined {
  const match = /^(table|figure)-((?:[a-z]\.?)?\d+)$/.exec(id ?? '');
  return match ? `${match[1] === 'table' ? 'Table' : 'Figure'} ${match[2].toUpperCase()}` : undefined;
}

/** A title, led by the exhibit's number where it has one. */
export function heading(id: string | undefined, title: string): string {
  return [exhibitLabel(id), title].filter(Boolean).join('. ');
}
