import { existsSync } from 'node:fs';
import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { packagePath, writeWhole } from '../data/files.js';
import { InputError } from '../numerics/errors.js';
import { PLOTLY_MIME } from '../present/view.js';
import { shippedNotebooks } from './catalogue.js';
import { notebookDatasets } from './datasets.js';
import { mapBundles, notebookJson, readNotebook } from './notebook.js';
import { exportFigures, ledgerOf, type Result, writeScorecard } from './results.js';

export function checkRefreshable(names: readonly string[]): void {
  if (!existsSync(packagePath('lib')))
    throw new InputError('refresh works only in a clone of the repository.');
  const stranger = names.find((name) => !shippedNotebooks().includes(name));
  if (stranger)
    throw new InputError(`refresh takes only ${shippedNotebooks().join(', ')}, not "${stranger}".`);
  const { absent } = notebookDatasets();
  if (absent.length > 0) {
    throw new InputError(
      `refresh needs real data, not stand-ins. Set BANKRISK_DATA, or run: bankrisk fetch ${absent.join(' ')}`,
    );
  }
}

/** Copies a run's notebooks, figures and estimates into the repository. */
export async function adoptResults(results: readonly Result[], out: string): Promise<void> {
  for (const { name, notebook } of results) {
    const figures = packagePath('figures', name);
    await rm(figures, { recursive: true, force: true });
    await exportFigures(notebook, figures);
    // An interactive chart holds its data, and real data is never committed.
    const pictured = mapBundles(notebook, (bundle) => ({ ...bundle, [PLOTLY_MIME]: undefined }));
    await writeWhole(packagePath('notebooks', `${name}.ipynb`), notebookJson(pictured));
  }
  const estimates = join(out, 'estimates');
  if (existsSync(estimates)) await cp(estimates, packagePath('data', 'estimates'), { recursive: true });
  const committed = await Promise.all(
    shippedNotebooks().map((name) => readNotebook(packagePath('notebooks', `${name}.ipynb`))),
  );
  await writeScorecard(packagePath('data', 'estimates', 'scorecard.json'), ledgerOf(committed));
}
