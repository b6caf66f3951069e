import { createRequire } from 'node:module';
import type { Frame } from '../numerics/frame.js';
import type { PlotlyFigure } from './chart.js';
import { liveChart } from './live-chart.js';
import type * as Renderer from './static/render.js';
import { table } from './table.js';
import { imageUrl, type MimeBundle, PLOTLY_MIME, type View } from './view.js';

/** tslab's public display sends one MIME type at a time, so a bundle goes through its internals. */
interface KernelInternals {
  lastWriteDisplayData: (
    content: { data: MimeBundle; metadata: object; transient: object },
    update: boolean,
  ) => void;
}

const require = createRequire(import.meta.url);

function withPictures(bundle: MimeBundle, figure: PlotlyFigure): MimeBundle {
  const image = (require('./static/render.js') as typeof Renderer).staticImage(figure);
  // The runner's report brings its own plotly, and notebooks without HTML charts show their images on GitHub.
  if (process.env.BANKRISK_HEADLESS) return { ...bundle, ...image };
  return {
    ...bundle,
    ...image,
    'text/html': liveChart(figure, imageUrl(image) ?? '', String(bundle['text/plain'])),
  };
}

function toView(item: View | Frame | string): View {
  if (typeof item === 'string') return { bundle: { 'text/markdown': item, 'text/plain': item } };
  return 'bundle' in item ? item : table(item);
}

/** Shows tables, charts, data frames and Markdown text in a notebook. Elsewhere it prints their plain text. */
export function show(...items: (View | Frame | string)[]): void {
  for (const { id, bundle } of items.map(toView)) {
    if (!('__tslab__' in globalThis)) {
      console.log(bundle['text/plain']);
      continue;
    }
    const figure = bundle[PLOTLY_MIME] as PlotlyFigure | undefined;
    const data = figure ? withPictures(bundle, figure) : bundle;
    const metadata = {
      ...(id !== undefined && { bankrisk: { id } }),
      ...('image/png' in data && { 'image/png': { width: figure?.layout.width } }),
    };
    (require('tslab/dist/jupyter.js') as KernelInternals).lastWriteDisplayData(
      { data, metadata, transient: {} },
      false,
    );
  }
}
