import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { packagePath, writeWhole } from '../../data/files.js';
import type { Ledger } from '../../present/scorecard.js';
import type { Result } from '../results.js';
import { chapter, chapterFile } from './chapter.js';
import { frontPage } from './front.js';
import { pageHtml } from './page.js';

const { resolve } = createRequire(import.meta.url);

/** Everything that the pages load, so that they work offline. */
async function copyAssets(folder: string): Promise<void> {
  const katexStyle = resolve('katex/dist/katex.min.css');
  const fontFolder = join(dirname(katexStyle), 'fonts');
  const fonts = (await readdir(fontFolder)).filter((font) => font.endsWith('.woff2'));
  const copies = [
    ['style.css', packagePath('assets', 'style.css')],
    ['report.js', packagePath('assets', 'report.js')],
    ['plotly.min.js', resolve('plotly.js-cartesian-dist-min')],
    ['katex/katex.min.css', katexStyle],
    ...fonts.map((font) => [`katex/fonts/${font}`, join(fontFolder, font)]),
  ];
  for (const [name, source] of copies) await writeWhole(join(folder, name), await readFile(source));
}

/** Writes the report into `out`, and gives the path of its first page. */
export async function writeReport(
  results: readonly Result[],
  ledger: Ledger,
  out: string,
  explorer?: string,
): Promise<string> {
  const menu = [
    { label: 'overview', href: 'index.html' },
    ...results.map(({ name }) => ({ label: name, href: chapterFile(name) })),
    ...(explorer ? [{ label: 'explorer', href: explorer }] : []),
  ];
  await copyAssets(join(out, 'assets'));
  for (const result of results) {
    const file = chapterFile(result.name);
    await writeWhole(join(out, decodeURIComponent(file)), pageHtml(chapter(result), file, menu));
  }
  const index = join(out, 'index.html');
  await writeWhole(index, pageHtml(frontPage(results, ledger, explorer), 'index.html', menu));
  return index;
}
