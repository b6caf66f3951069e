import { escapeHtml } from '../../present/format.js';

export interface Link {
  label: string;
  href: string;
}

export interface Page {
  title: string;
  body: string;
  /** Links to the page's own sections. */
  sections: Link[];
}

const anchor = ({ label, href }: Link, current?: string): string =>
  `<a href="${escapeHtml(href)}"${href === current ? ' aria-current="page"' : ''}>${escapeHtml(label)}</a>`;

/** A whole page at `file`. `menu` holds links from the report's folder, and `root` is the way back to that folder. */
export function pageHtml({ title, body, sections }: Page, file: string, menu: readonly Link[]): string {
  const root = '../'.repeat(file.split('/').length - 1);
  const links = menu.map(({ label, href }) => anchor({ label, href: root + href }, root + file));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)} · bankrisk</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${root}assets/katex/katex.min.css">
<link rel="stylesheet" href="${root}assets/style.css">
<script defer src="${root}assets/plotly.min.js"></script>
<script defer src="${root}assets/report.js"></script>
</head>
<body>
<header><strong>bankrisk</strong><nav aria-label="Pages">${links.join('')}</nav></header>
<div class="page">
<nav class="sections" aria-label="On this page">${sections.map((link) => anchor(link)).join('')}</nav>
<main>
${body}
</main>
</div>
</body>
</html>
`;
}

/** Gives each second-level heading an id, and lists them. */
export function withSections(title: string, html: string): Page {
  const sections: Link[] = [];
  const body = html.replace(/<h2>(.*?)<\/h2>/g, (_, inner: string) => {
    const id = `section-${sections.length + 1}`;
    const label = inner
      .replace(/<span class="katex-mathml">.*?<\/math>|<[^>]+>/g, '')
      .replaceAll('&amp;', '&');
    sections.push({ label, href: `#${id}` });
    return `<h2 id="${id}">${inner}</h2>`;
  });
  return { title, body, sections };
}
