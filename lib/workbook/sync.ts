import { statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { writeWhole } from '../data/files.js';
import { InputError } from '../numerics/errors.js';
import { notebookJson, readNotebook } from './notebook.js';
import { parsePercent, toPercent } from './percent.js';

export type Side = 'ts' | 'ipynb';

/**
 * Makes STEM.ts and STEM.ipynb hold the same cells, copying from `from` or else from the newer file.
 * Unchanged cells keep their outputs. Gives the path written, if any.
 */
export async function syncPair(stem: string, from?: Side): Promise<string | undefined> {
  const [scriptPath, notebookPath] = [`${stem}.ts`, `${stem}.ipynb`];
  const [scriptFile, notebookFile] = [scriptPath, notebookPath].map((path) =>
    statSync(path, { throwIfNoEntry: false }),
  );
  const script = scriptFile && parsePercent(await readFile(scriptPath, 'utf8'));
  const notebook = notebookFile && (await readNotebook(notebookPath));
  if (script && notebook && toPercent(script) === toPercent(notebook)) return undefined;

  const side = from ?? ((scriptFile?.mtimeMs ?? 0) > (notebookFile?.mtimeMs ?? 0) ? 'ts' : 'ipynb');
  if (side === 'ipynb' && notebook) {
    await writeWhole(scriptPath, toPercent(notebook));
    return scriptPath;
  }
  if (side === 'ipynb' || !script) throw new InputError(`There is no ${stem}.${side} to copy from.`);
  for (const cell of script.cells.filter(({ cell_type }) => cell_type === 'code')) {
    const twin = notebook?.cells.find((old) => old.cell_type === 'code' && old.source === cell.source);
    if (twin) Object.assign(cell, { outputs: twin.outputs, execution_count: twin.execution_count });
  }
  await writeWhole(notebookPath, notebookJson(script));
  return notebookPath;
}
