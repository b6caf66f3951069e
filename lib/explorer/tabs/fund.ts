import type { Origin } from '../../data/origin.js';
import * as fund from '../../models/fund/index.js';
import { quantile } from '../../numerics/statistics.js';
import { histogram } from '../../present/histogram.js';
import { choice, slider, type Tab } from '../tab.js';

export interface FundData extends Origin {
  banks: fund.Bank[];
  economy: fund.Economy;
  /** Tables 15–18 by horizon, with money in thousands. */
  printed: Record<number, { failures: number; loss: number; atRisk: number }>;
}

function scaled(
  { stock = 0, house = 0, short = 0, long = 0 }: Partial<fund.State> = {},
  factor: number,
  common = 0,
): fund.State {
  return {
    stock: factor * stock,
    house: factor * house + common,
    short: factor * short,
    long: factor * long,
  };
}

export const fundTab: Tab<FundData> = {
  title: 'Insurance fund',
  about: "The FDIC's losses from December 2002, on 8,532 stand-in banks drawn from the paper's tables.",
  controls: [
    choice('years', 'Horizon', 1, { 1: '1 year', 3: '3 years', 5: '5 years', 10: '10 years' }),
    slider('kappa', 'Price of failure risk, κ', 1, [0.2, 5, 0.1]),
    slider('slopes', 'Banks’ slopes, times the printed', 1, [0, 1.5, 0.05]),
    slider('house', 'Common slope on house prices', 0, [-20, 0, 0.5]),
    slider('lossRate', 'Loss rates, times the printed', 1, [0.5, 5, 0.1]),
    slider('fund', 'Size of the fund, $bn', 44, [1, 150, 1]),
  ],
  compute(data, values, isCoarse) {
    const banks = data.banks.map((bank) => ({
      ...bank,
      lossRate: Math.min(1.1, bank.lossRate * values.lossRate),
      pdSlopes: scaled(bank.pdSlopes, values.slopes, values.house),
      lossSlopes: scaled(bank.lossSlopes, values.slopes),
      growthSlopes: scaled(bank.growthSlopes, values.slopes),
    }));
    const [result] = fund.simulate(banks, data.economy, {
      paths: isCoarse ? 200 : 10_000,
      years: [values.years],
      kappa: values.kappa,
    });
    const { failures, losses, paths } = result;
    const paper = data.printed[values.years];
    const ruin = fund.ruinProbability(result, 1e6 * values.fund);
    const rows = [0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.025, 0.01, 0.005].map((chance) => ({
      chance,
      lossInMillions: quantile(paths.losses, 1 - chance) / 1000,
    }));
    const width = Math.ceil((1.3 * Math.max(failures.p99, paper.failures)) / 50);
    const bins = Math.ceil((1.3 * Math.max(failures.p99, paper.failures)) / width);
    const counts = histogram(paths.failures, { from: -0.5, to: bins * width - 0.5, bins });
    return {
      results: [
        {
          label: 'Mean failures',
          value: failures.mean,
          error: failures.errors.mean,
          paper: paper.failures,
          format: ',.2f',
        },
        {
          label: 'Mean loss, $m',
          value: losses.mean / 1000,
          error: losses.errors.mean / 1000,
          paper: paper.loss / 1000,
          format: ',.0f',
        },
        {
          label: '99th percentile, $m',
          value: losses.p99 / 1000,
          error: losses.errors.p99 / 1000,
          paper: paper.atRisk / 1000,
          format: ',.0f',
        },
        {
          label: 'Chance that the fund runs out',
          value: ruin.probability,
          error: ruin.standardError,
          format: '.2%',
        },
      ],
      charts: [
        {
          title: 'Failures',
          x: { title: 'Number of banks' },
          y: { title: 'Share of paths', format: '.0%' },
          series: [
            {
              kind: 'bars',
              stacked: true,
              x: counts.x,
              y: counts.y.map((count) => count / paths.failures.length),
            },
          ],
          marks: [{ x: paper.failures, label: "Paper's mean" }],
          source: data,
        },
        {
          title: 'The tail of losses',
          x: { title: 'Discounted loss, $bn', log: true, format: '~r' },
          y: { title: 'Chance of more', log: true, format: '~p' },
          series: [
            {
              name: 'Now',
              x: rows.map(({ lossInMillions }) => lossInMillions / 1000),
              y: rows.map(({ chance }) => chance),
            },
            {
              kind: 'points',
              name: 'Paper',
              symbol: 'diamond',
              size: 10,
              x: [paper.atRisk / 1e6],
              y: [0.01],
            },
          ],
          source: data,
        },
      ],
      rows,
    };
  },
};
