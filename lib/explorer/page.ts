// The explorer's script: tabs, controls and results, with the state kept in the address.
import { plotlyFigure } from '../present/chart.js';
import { csvText } from '../present/csv.js';
import { controlElement, element, resultRow } from './elements.js';
import { startRunner } from './runner.js';
import { isAllowed, type Outcome, type Values } from './tab.js';
import { type ExplorerData, type TabName, TABS } from './tabs/index.js';

declare const Plotly: { react(holder: Element, figure: object): unknown };
declare const EXPLORER_DATA: ExplorerData;

const NAMES = Object.keys(TABS) as TabName[];
const part = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const startOf = (name: TabName): Values =>
  Object.fromEntries(TABS[name].controls.map((control) => [control.name, control.start]));

let tab = NAMES[0];
const valuesOf = Object.fromEntries(NAMES.map((name) => [name, startOf(name)])) as Record<TabName, Values>;
let shown: Outcome | undefined;

function setState(state: 'working' | 'coarse' | 'done' | 'failed', text: string): void {
  document.body.dataset.state = state;
  part('status').textContent = text;
  part('download').toggleAttribute('disabled', state !== 'done');
}

function draw(): void {
  const holders = part('charts').children;
  part('results').replaceChildren(...(shown?.results.map(resultRow) ?? []));
  part('charts').hidden = !shown;
  shown?.charts.forEach((spec, k) => {
    const figure = plotlyFigure({ ...spec, height: 230, width: Math.max(300, part('charts').clientWidth) });
    Plotly.react(holders[k] ?? part('charts').appendChild(element('div')), {
      ...figure,
      config: { displayModeBar: false },
    });
  });
}

const ask = startRunner(EXPLORER_DATA, (answer, isFinal) => {
  shown = 'problem' in answer ? undefined : answer;
  draw();
  if ('problem' in answer) setState('failed', answer.problem);
  else if (isFinal) setState('done', 'Done.');
  else setState('coarse', 'A rough answer. Refining…');
});

let addressTimer: ReturnType<typeof setTimeout> | undefined;

function update(): void {
  const values = { ...valuesOf[tab] };
  const changed = Object.entries(values).filter(([name, value]) => value !== startOf(tab)[name]);
  const address = new URLSearchParams([
    ['tab', tab],
    ...changed.map(([name, value]) => [name, String(value)]),
  ]);
  // Browsers limit how often an address may change.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, '', `#${address.toString()}`), 100);
  setState('working', 'Working…');
  ask({ tab, values });
}

function open(name: TabName): void {
  if (name !== tab) shown = undefined;
  tab = name;
  for (const other of NAMES) {
    part(`tab-${other}`).setAttribute('aria-selected', String(other === name));
    part(`tab-${other}`).tabIndex = other === name ? 0 : -1;
  }
  part('panel').setAttribute('aria-labelledby', `tab-${name}`);
  part('about').textContent = TABS[name].about;
  part('ignored').textContent = '';
  const controls = TABS[name].controls.map((control) =>
    controlElement(control, valuesOf[name][control.name], (value) => {
      valuesOf[name][control.name] = value;
      update();
    }),
  );
  part('controls').replaceChildren(...controls);
  draw();
  update();
}

function openAddress(): void {
  const asked = new URLSearchParams(location.hash.slice(1));
  const name = NAMES.find((known) => known === asked.get('tab')) ?? NAMES[0];
  valuesOf[name] = startOf(name);
  const ignored = [...asked].filter(([key, text]) => {
    const control = TABS[name].controls.find((one) => one.name === key);
    if (!control || text === '' || !isAllowed(control, Number(text))) return key !== 'tab' || text !== name;
    valuesOf[name][key] = Number(text);
    return false;
  });
  open(name);
  if (ignored.length > 0)
    part('ignored').textContent =
      `Ignored in the address: ${ignored.map((pair) => pair.join('=')).join(', ')}.`;
}

NAMES.forEach((name, place) => {
  const button = part('tabs').appendChild(
    element('button', { id: `tab-${name}`, role: 'tab', 'aria-controls': 'panel' }, TABS[name].title),
  );
  button.onclick = () => open(name);
  button.onkeydown = (event) => {
    const target = { ArrowLeft: place - 1, ArrowRight: (place + 1) % NAMES.length, Home: 0, End: -1 }[
      event.key
    ];
    if (target === undefined) return;
    event.preventDefault();
    open(NAMES.at(target) ?? name);
    part(`tab-${tab}`).focus();
  };
});
part('reset').onclick = () => {
  valuesOf[tab] = startOf(tab);
  open(tab);
};
part('download').onclick = () => {
  const href = URL.createObjectURL(new Blob([`${csvText(shown?.rows ?? [])}\n`], { type: 'text/csv' }));
  element('a', { href, download: `${tab}.csv` }).click();
  URL.revokeObjectURL(href);
};
addEventListener('hashchange', openAddress);
addEventListener('resize', draw);
openAddress();
