// Swaps each static figure for its interactive chart as it comes into view, and folds or unfolds all code.

const plotly = /** @type {{newPlot: (holder: Element, figure: object) => unknown}} */ (
  Reflect.get(window, 'Plotly')
);

/** @param {Element} figure @returns {void} */
function makeInteractive(figure) {
  const [holder, data] = figure.children;
  holder.replaceChildren();
  plotly.newPlot(holder, { ...JSON.parse(data.textContent), config: { displaylogo: false } });
}

const watcher = new IntersectionObserver(
  (entries) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      watcher.unobserve(target);
      makeInteractive(target);
    }
  },
  { rootMargin: '600px' },
);
for (const figure of document.querySelectorAll('figure.chart')) watcher.observe(figure);

document.querySelector('#all-code')?.addEventListener('change', ({ target }) => {
  const isOpen = target instanceof HTMLInputElement && target.checked;
  for (const code of document.querySelectorAll('details.code')) code.toggleAttribute('open', isOpen);
});
