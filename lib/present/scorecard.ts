import { InputError } from '../numerics/errors.js';
import { type ClaimInput, type Verdict, verdictOf, VERDICTS } from './claims.js';
import { format } from './format.js';
import { BASES, type Basis, basisOf, type Credit, exhibitLabel, type Source } from './source.js';
import { table } from './table.js';
import { SCORECARD_MIME, type View } from './view.js';

export interface Exhibit {
  paper: string;
  exhibit: string;
  basis: Basis;
  note: string;
}

export interface Claim extends Exhibit {
  name: string;
  published: number;
  reproduced: number | null;
  tolerance: number | null;
  toleranceReason: string;
  bound?: ClaimInput['bound'];
  format?: string;
  verdict: Verdict;
}

export interface Ledger {
  exhibits: Exhibit[];
  claims: Claim[];
}

/** A basis by name, or the datasets used, which carry theirs. */
export type Evidence = Basis | Credit | readonly Credit[];

/** Claims as a table, with each distinct note given once below it. */
export function claimsTable(claims: readonly Claim[], title?: string, source?: Source): View {
  const notes = [...new Set(claims.map(({ note }) => note).filter(Boolean))];
  const numbered = notes.length > 1 || claims.some(({ note }) => !note);
  const rows = claims.map((claim) => ({
    Claim: claim.name + (numbered && claim.note ? ` [${notes.indexOf(claim.note) + 1}]` : ''),
    Published:
      { 'at-least': '≥ ', 'at-most': '≤ ', exact: '' }[claim.bound ?? 'exact'] +
      format(claim.published, claim.format),
    Reproduced: format(claim.reproduced, claim.format),
    Tolerance: format(claim.tolerance, /[%p]$/.test(claim.format ?? '') ? '.2~p' : ',.2~r'),
    'Tolerance from': claim.toleranceReason,
    Basis: claim.basis,
    Verdict: claim.verdict,
  }));
  const note = notes.map((text, i) => (numbered ? `[${i + 1}] ${text}` : text)).join(' ');
  return table(rows, { title, note, source, maxRows: Infinity });
}

/** Counts of verdicts, one row for each basis that occurs. Bases are never added together. */
export function verdictCounts(claims: readonly Claim[]): ({ basis: Basis } & Record<Verdict, number>)[] {
  return BASES.filter((basis) => claims.some((claim) => claim.basis === basis)).map((basis) => {
    const count = (verdict: Verdict): number =>
      claims.filter((claim) => claim.basis === basis && claim.verdict === verdict).length;
    return { basis, ...(Object.fromEntries(VERDICTS.map((v) => [v, count(v)])) as Record<Verdict, number>) };
  });
}

/** One paper's ledger of exhibits and claims. Running a cell again replaces its entries. */
export class Scorecard {
  private readonly exhibits = new Map<string, Exhibit>();
  private readonly claims = new Map<string, Claim>();

  constructor(readonly paper: string) {}

  /** Records how a table or figure of the paper, such as "table-2", was remade, or why it could not be. */
  exhibit(exhibit: string, evidence: Evidence, note: string): void {
    if (!exhibitLabel(exhibit))
      throw new InputError(`An exhibit is named like "table-2" or "figure-a.1", not "${exhibit}".`);
    this.exhibits.set(exhibit, { paper: this.paper, exhibit, basis: basisOf(evidence), note });
  }

  /**
   * Grades claims of an exhibit, or of the "text", and gives them as a table to show.
   * `shared` holds what they have in common, such as a format or a note.
   */
  check(
    exhibit: string,
    evidence: Evidence,
    claims: readonly ClaimInput[],
    shared: Pick<ClaimInput, 'format' | 'note' | 'testsStandIn'> = {},
  ): View {
    const basis = basisOf(evidence);
    const repeated = claims.find(({ name }, i) => claims.findIndex((other) => other.name === name) < i);
    if (repeated) throw new InputError(`Two claims of ${exhibit} are named "${repeated.name}".`);
    const graded = claims.map((own): Claim => {
      const claim = { ...shared, ...own };
      const { name, published, reproduced, tolerance, bound } = claim;
      return {
        paper: this.paper,
        exhibit,
        name,
        published,
        reproduced: Number.isFinite(reproduced) ? reproduced : null,
        tolerance: Number.isFinite(tolerance.size) ? tolerance.size : null,
        toleranceReason: tolerance.reason,
        bound,
        format: claim.format,
        basis,
        verdict: verdictOf(claim, basis),
        note: claim.note ?? '',
      };
    });
    for (const claim of graded) this.claims.set(`${exhibit}/${claim.name}`, claim);
    const title = `${exhibitLabel(exhibit) ?? 'The text'}: published against reproduced`;
    const unnamed = basis === 'stand-in' ? { basis, source: 'simulation' } : undefined;
    return claimsTable(graded, title, typeof evidence === 'string' ? unnamed : evidence);
  }

  /** The counts by basis. Showing this is what hands the ledger to the report. */
  summary(): View {
    const exhibits = [...this.exhibits.values()].sort((a, b) =>
      a.exhibit.localeCompare(b.exhibit, 'en', { numeric: true }),
    );
    const ledger: Ledger = { exhibits, claims: [...this.claims.values()] };
    const { bundle } = table(verdictCounts(ledger.claims), {
      title: `${ledger.claims.length} claims and ${exhibits.length} exhibits`,
    });
    return { bundle: { ...bundle, [SCORECARD_MIME]: ledger } };
  }
}
