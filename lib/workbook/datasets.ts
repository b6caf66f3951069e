import { findDataset } from '../data/sources/index.js';

/** The datasets that the notebooks read. */
// prettier-ignore
const NOTEBOOK_DATASETS = [
  'charge-offs', 'call-reports', 'capital-history', 'asset-mix', 'failures', 'treasury', 'house-prices',
  'bank-equity', 'bank-filings', 'bank-returns', 'credit-spread',
];

/** Which of them are at hand, and which will be stand-ins. */
export function notebookDatasets(): { real: string[]; absent: string[] } {
  const real = NOTEBOOK_DATASETS.filter((name) => findDataset(name));
  return { real, absent: NOTEBOOK_DATASETS.filter((name) => !real.includes(name)) };
}
