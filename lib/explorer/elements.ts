// The page's parts, built without markup so that no text can become HTML.
import { format } from '../present/format.js';
import { type Control, isAllowed, type Result } from './tab.js';

export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Record<string, string | number> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, String(value));
  made.append(...children);
  return made;
}

/** A list, or a slider with its number box. */
export function controlElement(
  control: Control,
  value: number,
  onChange: (value: number) => void,
): HTMLElement {
  const { name, label, min, max, step, choices } = control;
  const id = `control-${name}`;
  const holder = element('div', { class: 'control' }, element('label', { for: id }, label));
  if (choices) {
    const list = element(
      'select',
      { id },
      ...Object.entries(choices).map(([key, text]) => element('option', { value: key }, text)),
    );
    list.value = String(value);
    list.onchange = () => onChange(Number(list.value));
    holder.append(list);
    return holder;
  }
  const box = element('input', { id, type: 'number', min, max, step, value });
  const range = element('input', { type: 'range', 'aria-label': `${label}, slider`, min, max, step, value });
  const hint = element('small', { role: 'alert' });
  for (const [input, twin] of [
    [box, range],
    [range, box],
  ]) {
    input.oninput = () => {
      const isValid = isAllowed(control, input.valueAsNumber);
      hint.textContent = isValid ? '' : `Give a ${step < 1 ? '' : 'whole '}number from ${min} to ${max}.`;
      if (!isValid) return;
      twin.value = input.value;
      onChange(input.valueAsNumber);
    };
  }
  holder.append(box, range, hint);
  return holder;
}

export function resultRow({ label, value, error, paper, format: specifier }: Result): HTMLElement {
  const margin = error === undefined ? '' : `± ${format(error, specifier)}`;
  const cells = [
    element('td', { 'data-value': value }, format(value, specifier)),
    element('td', {}, margin),
    element('td', {}, format(paper, specifier)),
  ];
  return element('tr', {}, element('th', { scope: 'row' }, label), ...cells);
}
