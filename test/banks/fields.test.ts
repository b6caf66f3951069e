import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FDIC_FIELDS } from '../../lib/data/banks/fdic-fields.js';
import { codesOf, FFIEC_FIELDS } from '../../lib/data/banks/ffiec/codes.js';
import { evaluate, itemsOf, parseFormula, WITHHELD } from '../../lib/data/banks/formula.js';
import { quarterEnd, quarterName, quarterOf } from '../../lib/numerics/quarters.js';
import { needShared, sharedData } from '../support/shared.js';

test('every call-report code exists, in its schedule, in every quarter that uses it', (context) => {
  needShared(context);
  const spans = new Map();
  for (const line of readFileSync(join(sharedData, 'samples/mdrm-item-dates.csv'), 'utf8').split('\n')) {
    const [item, schedule, first, last] = line.split(',');
    spans.set(`${schedule?.toUpperCase()} ${item}`, { first, last });
  }
  const faults = new Map();
  for (let quarter = quarterOf(2001, 1); quarter <= quarterOf(2025, 3); quarter++) {
    const date = quarterEnd(quarter);
    for (const field of FFIEC_FIELDS) {
      const { schedules, formula } = codesOf(field, quarter) ?? {};
      if (!formula) continue;
      const exists = (item) =>
        schedules.some(
          (name) => spans.get(`${name} ${item}`)?.first <= date && date <= spans.get(`${name} ${item}`).last,
        );
      // A code without a prefix stands for RCFD or RCON, and needs only one of them.
      const twin = (item) => item.replace(/^RC(FD|ON)/, (prefix) => (prefix === 'RCFD' ? 'RCON' : 'RCFD'));
      const items = itemsOf(formula);
      for (const item of items) {
        if (!exists(item) && !(items.includes(twin(item)) && exists(twin(item))))
          faults.set(`${field} ${item}`, quarterName(quarter));
      }
    }
  }
  expect([...faults]).toEqual([]);
});

test('every FDIC name is in the API’s definitions', (context) => {
  needShared(context);
  const definitions = readFileSync(join(sharedData, 'fdic-api/fdic_risview_properties.yaml'), 'utf8');
  expect(FDIC_FIELDS.filter((name) => !definitions.includes(`\n      ${name}:`))).toEqual([]);
});

test.for([
  ['A + B', [3, NaN, NaN, WITHHELD]],
  ['A - B?', [-1, 5, NaN, WITHHELD]],
  ['A | B', [1, 5, 7, WITHHELD]],
  ['100 * (B | A) + ABSENT?', [200, 500, 700, 400]],
  ['A + ABSENT | B', [2, NaN, 7, 4]],
  ['A + ABSENT', undefined],
])('the formula %s treats blank and withheld items by its rule', ([text, expected]) => {
  const items = new Map([
    ['A', Float64Array.of(1, 5, NaN, WITHHELD)],
    ['B', Float64Array.of(2, NaN, 7, 4)],
  ]);
  expect(evaluate(parseFormula(text), items)).toEqual(expected && Float64Array.from(expected));
});

test.for(['A +', '(A + B', 'A B'])('the mistyped formula %s is refused', (text) => {
  expect(() => parseFormula(text)).toThrow(text);
});
