import { competingRisks } from '../../models/hazards/index.js';
import { linspace } from '../../numerics/statistics.js';
import { slider, type Tab } from '../tab.js';

/** Table 3's mean hazards, one quarter before failure. */
const SOURCES = [
  ['commercial', 'Commercial', 0.038],
  ['loans', 'Loans and leases', 0.045],
  ['farm', 'Agriculture', 0.004],
  ['receivables', 'Receivables', 0.003],
  ['retail', 'Retail', 0.023],
  ['other', 'Other loans', 0.007],
  ['securities', 'Securities', 0.003],
] as const;

export const hazardsTab: Tab<null> = {
  title: 'Competing risks',
  about:
    "The paper's average failing bank. Set a hazard to zero to hedge it. The printed β fits a horizon of about ten units, not one.",
  controls: [
    slider('horizon', 'Horizon, units of ten days', 1, [0.5, 36.5, 0.5]),
    slider('shape', 'Weibull shape', 1, [0.3, 3, 0.1]),
    ...SOURCES.map(([name, label, start]) =>
      slider(name, `δ: ${label.toLowerCase()}`, start, [0, 0.2, 0.001]),
    ),
  ],
  compute(_, values) {
    const at = (horizon: number): ReturnType<typeof competingRisks> =>
      competingRisks(
        SOURCES.map(([name]) => values[name]),
        { horizon, shape: values.shape },
      );
    const [now, times] = [at(values.horizon), linspace(0, 36.5, 74)];
    const rows = SOURCES.map(([, source], i) => ({
      source,
      share: now.shares[i],
      byCause: now.byCause[i],
      alone: now.alone[i],
      ifHedged: now.without[i],
    }));
    const source = 'Parnes (2012), Table 3';
    return {
      results: [
        { label: 'Total hazard Ψ', value: now.psi, paper: 0.122, format: '.3f' },
        { label: 'Chance of failure β', value: now.failure, paper: 0.622, format: '.3f' },
      ],
      charts: [
        {
          title: 'Failure by cause, over a year',
          x: { title: 'Units of ten days' },
          y: { title: 'Chance of failure', format: '.0%', range: [0, 1] },
          series: SOURCES.map(([, name], i) => ({
            kind: 'area',
            name,
            x: times,
            y: times.map((time) => at(time).byCause[i]),
          })),
          marks: [{ x: values.horizon }, { y: 0.622, label: "Paper's β" }],
          source,
        },
        {
          title: 'What hedging one source would save',
          x: { title: 'Fall in the chance of failure', format: '.1~%' },
          series: [
            {
              kind: 'bars',
              horizontal: true,
              y: rows.map((row) => row.source),
              x: rows.map(({ ifHedged }) => now.failure - ifHedged),
            },
          ],
          source,
        },
      ],
      rows,
    };
  },
};
