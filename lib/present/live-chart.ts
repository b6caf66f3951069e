import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { PlotlyFigure } from './chart.js';
import { escapeHtml, scriptJson } from './format.js';

let hasSentPlotly = false;

/** Plotly's own script, once a kernel, so that charts work offline. Hiding `define` keeps it from RequireJS. */
function plotlyScript(): string {
  if (hasSentPlotly) return '';
  hasSentPlotly = true;
  const code = readFileSync(createRequire(import.meta.url).resolve('plotly.js-cartesian-dist-min'), 'utf8');
  return `<script>(function (define, module, exports) {\n${code}\n}).call(window);</script>`;
}

/** HTML for a live notebook: the static image, which a script swaps for the interactive chart where it can. */
export function liveChart(figure: PlotlyFigure, imageUrl: string, title: string): string {
  const id = `chart-${randomUUID()}`;
  const config = { displaylogo: false, typesetMath: false };
  return `<div id="${id}"><img src="${imageUrl}" width="${figure.layout.width}" alt="${escapeHtml(title)}"></div>
${plotlyScript()}<script>(function () {
  const holder = document.getElementById('${id}');
  if (!holder || !window.Plotly) return;
  holder.replaceChildren();
  window.Plotly.newPlot(holder, ${scriptJson({ ...figure, config })});
})();</script>`;
}
