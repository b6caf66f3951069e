/** Where a dataset came from. Tables, charts and claims take it as their `source`, which labels any stand-in. */
export interface Origin {
  basis: 'printed' | 'public-data' | 'stand-in';
  /** A short credit for a source line, such as "FDIC Quarterly Banking Profile, 1984–2025". */
  source: string;
  /** What reading it dropped, filled or assumed, with counts. */
  notes: string[];
}
