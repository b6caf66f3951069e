import { escapeHtml } from '../../present/format.js';
import { type Cell, hasTag, type Notebook } from '../notebook.js';
import type { Result } from '../results.js';
import { codeHtml, outputHtml, proseHtml } from './markup.js';
import { type Page, withSections } from './page.js';

export const chapterFile = (name: string): string => `pages/${encodeURIComponent(name)}.html`;

/** A notebook's first heading, and the paragraph after it. */
export function opening({ cells }: Notebook): { title?: string; lead?: string } {
  const match = /^# (.+)\s*((?:.+\n?)*)/.exec(
    cells.find((cell) => cell.cell_type === 'markdown')?.source ?? '',
  );
  return { title: match?.[1], lead: match?.[2] };
}

function cellHtml(cell: Cell): string {
  if (cell.cell_type !== 'code') return cell.cell_type === 'markdown' ? proseHtml(cell.source) : '';
  const outputs = (cell.outputs ?? []).map(outputHtml).join('\n');
  if (hasTag(cell, 'solution')) {
    return `<details class="solution"><summary>Solution</summary>${codeHtml(cell.source)}${outputs}</details>`;
  }
  const isOpen =
    hasTag(cell, 'parameters') || cell.outputs?.some(({ output_type }) => output_type === 'error');
  return `<details class="code"${isOpen ? ' open' : ''}><summary>Code</summary>${codeHtml(cell.source)}</details>${outputs}`;
}

export function failureHtml({ name, failure }: Result): string {
  return failure ? `<pre class="error">${escapeHtml(`${name} failed ${failure}`)}</pre>` : '';
}

/** One notebook as a page. */
export function chapter(result: Result): Page {
  const tools = `<p class="tools"><label><input type="checkbox" id="all-code"> Show all code</label>
<a href="../notebooks/${encodeURIComponent(result.name)}.ipynb" download>Download the notebook</a></p>`;
  const html = [tools, failureHtml(result), ...result.notebook.cells.map(cellHtml)].join('\n');
  return withSections(opening(result.notebook).title ?? result.name, html);
}
