import katexPlugin from '@vscode/markdown-it-katex';
import highlighter from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import MarkdownIt, { type PluginSimple } from 'markdown-it';
import { stripVTControlCharacters } from 'node:util';
import { escapeHtml, scriptJson } from '../../present/format.js';
import { imageUrl, type MimeBundle, PLOTLY_MIME } from '../../present/view.js';
import type { Output } from '../notebook.js';

highlighter.registerLanguage('typescript', typescript);

// The author's prose may hold HTML and maths. Computed text may hold a bank's name, so it may hold neither.
const authored = new MarkdownIt({ html: true }).use(katexPlugin.default as unknown as PluginSimple);
const computed = new MarkdownIt({ html: false }).disable(['image', 'link']);

export function proseHtml(markdown: string): string {
  return authored.render(markdown);
}

export function codeHtml(source: string): string {
  return `<pre><code>${highlighter.highlight(source, { language: 'typescript' }).value}</code></pre>`;
}

function textHtml(text: string, kind: string): string {
  return `<pre class="${escapeHtml(kind)}">${escapeHtml(stripVTControlCharacters(text))}</pre>`;
}

/** A chart is its static image, until the page's script swaps in the interactive one. */
export function bundleHtml(bundle: MimeBundle): string {
  const text = (mime: string): string | undefined =>
    typeof bundle[mime] === 'string' ? bundle[mime] : undefined;
  const url = imageUrl(bundle);
  const figure = bundle[PLOTLY_MIME] as { layout?: { width?: number; height?: number } } | undefined;
  const size = figure
    ? ` width="${Number(figure.layout?.width)}" height="${Number(figure.layout?.height)}"`
    : '';
  const image = url ? `<img src="${url}"${size} alt="${escapeHtml(text('text/plain') ?? 'Figure')}">` : '';
  if (figure)
    return `<figure class="chart"><div>${image}</div><script type="application/json">${scriptJson(figure)}</script></figure>`;
  const markdown = text('text/markdown');
  if (markdown !== undefined) return `<div class="finding">${computed.render(markdown)}</div>`;
  return text('text/html') ?? (image || textHtml(text('text/plain') ?? '', 'stdout'));
}

export function outputHtml(output: Output): string {
  if (output.output_type === 'stream') return textHtml(output.text, output.name);
  return output.output_type === 'error'
    ? textHtml(output.traceback.join('\n'), 'error')
    : bundleHtml(output.data);
}
