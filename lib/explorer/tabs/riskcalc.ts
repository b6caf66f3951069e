import type { Origin } from '../../data/origin.js';
import * as riskcalc from '../../models/riskcalc/index.js';
import { powerCurve, rankingPower } from '../../numerics/ranking.js';
import { pickColumns, pickRows, rowsWhere } from '../../numerics/rows.js';
import { linspace, type Numbers } from '../../numerics/statistics.js';
import { choice, slider, type Tab } from '../tab.js';

export type RiskcalcData = riskcalc.Statements & Origin & { assets: Numbers };

/** The ratios in the order in which the slider adds them. */
const INPUTS = [...new Set(['equityToAssets', 'returnOnAssets', ...Object.keys(riskcalc.RATIOS)])];
/** The coarse answer keeps every bank that failed, and this many survivors' worth of rows. */
const COARSE_ROWS = 3000;

export const riskcalcTab: Tab<RiskcalcData> = {
  title: 'RiskCalc',
  about:
    "One-year default probabilities from ratios, refitted and tested year by year. The paper's figures are from another sample.",
  controls: [
    slider('ratios', 'Ratios: equity, earnings, then the rest', 10, [1, 10, 1]),
    choice('literal', 'Curves enter as', 0, { 0: 'probit values', 1: 'probabilities, as in the paper' }),
    slider('smallest', 'Smallest bank, $m', 0, [0, 300, 10]),
    slider('tendency', 'Central tendency, %', 0.7, [0.05, 3, 0.05]),
    slider('equity', 'One bank’s equity / assets, %', 6, [0, 15, 0.1]),
    slider('earnings', 'Its net income / assets, %', 0, [-5, 3, 0.1]),
  ],
  compute(data, values, isCoarse) {
    const stride = isCoarse ? Math.ceil(data.bank.length / COARSE_ROWS) : 1;
    const rows = rowsWhere(
      data.bank.length,
      (row) =>
        data.assets[row] >= 1000 * values.smallest &&
        (data.bank[row] % stride === 0 || data.failureMonth[row] < Infinity),
    );
    const [bank, month, failureMonth] = [data.bank, data.month, data.failureMonth].map((column) =>
      pickRows(column, rows),
    );
    const statements = {
      bank,
      month,
      failureMonth,
      knownThrough: data.knownThrough,
      ratios: pickColumns(data.ratios, rows),
    };
    // Thinning the survivors raises the failure rate, so the coarse fit raises its target to match.
    const odds = (values.tendency / (100 - values.tendency)) * stride;
    const options = {
      inputs: INPUTS.slice(0, values.ratios),
      horizon: 1,
      scale: values.literal ? 'probability' : 'probit',
      centralTendency: { 1: odds / (1 + odds) },
      standardErrors: false,
    } as const;
    const test = riskcalc.walkForward(statements, options);
    const thinness = statements.ratios.equityToAssets.map((ratio) => -ratio);
    const baseline = rankingPower(thinness, test.outcomes, { clusters: bank });

    const equities = linspace(0, 0.15, 61);
    const cases = [...equities, values.equity / 100].map((equityToAssets) => ({
      equityToAssets,
      returnOnAssets: values.earnings / 100,
    }));
    const pds = [...riskcalc.score(riskcalc.fit(statements, options), cases).pd1].map(
      (pd) => pd / (pd + stride * (1 - pd)),
    );
    const [pd] = pds.splice(-1);
    return {
      results: [
        {
          label: 'Walk-forward accuracy ratio',
          value: test.accuracyRatio,
          error: test.standardError,
          paper: 0.78,
          format: '.3f',
        },
        {
          label: 'That of equity / assets',
          value: baseline.accuracyRatio,
          error: baseline.standardError,
          format: '.3f',
        },
        { label: 'Failures tested', value: test.failedBanks, format: 'd' },
        { label: 'The one bank’s PD', value: pd, format: '.2~p' },
      ],
      charts: [
        {
          title: 'Power, out of sample',
          x: { title: 'Share of statements, worst first', format: '.0%' },
          y: { title: 'Share of failures', format: '.0%' },
          series: [
            { name: 'The model', ...powerCurve(test.scores, test.outcomes) },
            { name: 'Equity / assets', ...powerCurve(thinness, test.outcomes) },
          ],
          source: data,
        },
        {
          title: "The one bank's PD, by its equity",
          x: { title: 'Equity / assets', format: '.0%' },
          y: { title: 'One-year PD', format: '~p', log: true },
          series: [
            { x: equities, y: pds },
            { kind: 'points', x: [values.equity / 100], y: [pd], size: 10, color: 1 },
          ],
          note: 'Its other ratios are average.',
          source: data,
        },
      ],
      rows: equities.map((equityToAssets, k) => ({ equityToAssets, pd1: pds[k] })),
    };
  },
};
