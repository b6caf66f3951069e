import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { ranks } from '../../lib/index.js';
import { plotlyFigure } from '../../lib/present/chart.js';
import { verdictOf } from '../../lib/present/claims.js';
import {
  chart,
  format,
  histogram,
  rounding,
  roundingThrough,
  Scorecard,
  table,
} from '../../lib/present/index.js';
import { renderSvg } from '../../lib/present/static/render.js';

const NAME = '<a href="x">A & B</a> $1';
const standIn = { basis: 'stand-in', source: 'Simulated banks' };

describe('a verdict', () => {
  const claim = { name: 'x', published: 100, tolerance: { size: 1, reason: '' } };

  test.each([
    [101, {}, 'printed', 'match'],
    [110, {}, 'printed', 'close'],
    [111, {}, 'public-data', 'differs'],
    [150, { bound: 'at-least' }, 'printed', 'match'],
    [150, { bound: 'at-most' }, 'printed', 'differs'],
    [102, { erratum: true }, 'printed', 'erratum'],
    [150, { erratum: true }, 'public-data', 'differs'],
    [100, {}, 'stand-in', 'untested'],
    [100, { testsStandIn: true }, 'stand-in', 'match'],
    [NaN, {}, 'printed', 'untested'],
  ])('on %d with %o, from %s, is %s', (reproduced, rest, basis, verdict) => {
    expect(verdictOf({ ...claim, reproduced, ...rest }, basis)).toBe(verdict);
  });

  test('carries rounding through a formula', () => {
    expect(
      roundingThrough(
        (a, b) => 2 * a - b,
        [
          [1, 0.1],
          [5, 1],
        ],
        0.01,
      ).size,
    ).toBeCloseTo(0.605, 12);
  });

  test('is a stand-in if any of its data is, and a cell run again replaces it', () => {
    const card = new Scorecard('paper');
    for (const reproduced of [2, 1])
      card.check(
        'table-1',
        [{ basis: 'printed', source: 'a' }, standIn],
        [{ name: 'x', published: 1, reproduced, tolerance: rounding(1) }],
      );
    const { claims } = card.summary().bundle['application/vnd.bankrisk.scorecard+json'];
    expect(claims).toMatchObject([{ reproduced: 1, basis: 'stand-in', verdict: 'untested' }]);
  });
});

test('a table keeps a name as text, labels a stand-in, and counts the rows that it does not show', () => {
  const html = table([{ name: NAME }, { name: 'b' }], { source: standIn, maxRows: 1 }).bundle['text/html'];
  expect(html).toContain('&#60;a href=&#34;x&#34;&#62;A &#38; B&#60;/a&#62; &#36;1');
  expect(html).toMatch(/Simulated stand-in.*The first 1 of 2 rows/);
  expect(() => table([{ a: 1 }], { columns: { b: 'B' } })).toThrow(/no column "b". It has a/);
});

test('a static chart keeps a name as text, and carries its labels and source', () => {
  const spec = {
    id: 'figure-3',
    title: 'Losses',
    x: { title: 'Share' },
    series: [{ kind: 'bars', horizontal: true, name: NAME, y: [NAME], x: [1] }],
    source: standIn,
  };
  const svg = renderSvg(plotlyFigure(spec));
  expect(svg).not.toMatch(/<a[ >]/);
  for (const text of ['Figure 3. Losses', 'Share', 'Simulated stand-in', 'Source: Simulated banks.'])
    expect(svg).toContain(text);
  expect(new JSDOM(svg).window.document.body.textContent).toContain(NAME);
  expect(chart(spec).bundle['text/plain']).toMatch(/Simulated stand-in/);
});

test('numbers get sensible digits, and a gap is a dash', () => {
  expect([2006, 12345.678, 0.123456, NaN, [0.1, 0.25]].map((value) => format(value))).toEqual([
    '2006',
    '12,346',
    '0.1235',
    '–',
    '0.1 to 0.25',
  ]);
});

test('a histogram counts what falls outside it, and ties share a rank', () => {
  expect(histogram([0, 0.5, 1, 2, NaN], { from: 0, to: 1, bins: 2 })).toEqual({
    x: [0.25, 0.75],
    y: [1, 2],
    outside: 2,
  });
  expect([...ranks([5, 1, 5, 9])]).toEqual([2.5, 1, 2.5, 4]);
});
