import type { Origin } from '../../data/origin.js';
import * as bankcar from '../../models/bankcar/index.js';
import { repairCorrelation } from '../../numerics/correlation-repair.js';
import { histogram } from '../../present/histogram.js';
import { slider, type Tab } from '../tab.js';

export interface BankcarData {
  model: bankcar.Model & Origin;
  bank: bankcar.Portfolio & Origin;
}

const PAPER_CAR = 0.0132;

export const bankcarTab: Tab<BankcarData> = {
  title: 'BankCaR',
  about: 'What all US commercial banks of 2006, taken as one, would charge off in a bad year.',
  controls: [
    slider('confidence', 'Confidence, %', 99.5, [90, 99.9, 0.1]),
    slider('constructionRho', 'Construction ρ, %', 22.2, [1, 60, 0.1]),
    slider('constructionSize', 'Construction loans, times 2006', 1, [0, 6, 0.1]),
    slider('spread', 'Every other ρ, times the paper’s', 1, [0.2, 3, 0.1]),
    slider('blend', 'Way to a single factor, %', 0, [0, 100, 1]),
    slider('seed', 'Seed', 1, [1, 50, 1]),
  ],
  compute({ model, bank }, values, isCoarse) {
    const categories = model.categories.map((category) => ({
      ...category,
      rho: category.name === 'construction' ? values.constructionRho / 100 : category.rho * values.spread,
    }));
    const correlation = repairCorrelation(model.correlation).matrix.map((row) =>
      row.map((entry) => entry + (values.blend / 100) * (1 - entry)),
    );
    const scenarios = bankcar.simulate(
      { categories, correlation },
      { count: isCoarse ? 5000 : 100_000, seed: values.seed },
    );
    const changed = {
      assets: bank.assets,
      loans: { ...bank.loans, construction: bank.loans.construction * values.constructionSize },
    };
    const risk = bankcar.risk(changed, scenarios, { confidence: values.confidence / 100 });
    const { x, y } = histogram(bankcar.losses(changed, scenarios), {
      from: 0,
      to: Math.max(0.02, 1.3 * risk.car),
      bins: 80,
    });
    const rows = bankcar.CATEGORIES.map((name) => {
      const rate = risk.characteristicScenario[name];
      return {
        category: bankcar.CATEGORY_LABELS[name],
        rate,
        loss: (rate * (changed.loans as bankcar.ByCategory)[name]) / changed.assets,
      };
    }).sort((a, b) => b.loss - a.loss);
    const source = [model, bank];
    return {
      results: [
        { label: 'Capital at risk', value: risk.car, error: risk.carError, paper: PAPER_CAR, format: '.2%' },
        { label: 'Expected shortfall', value: risk.expectedShortfall, format: '.2%' },
        { label: 'Diversification benefit', value: risk.diversificationBenefit, paper: 0.308, format: '.1%' },
      ],
      charts: [
        {
          title: "A year's charge-offs",
          x: { title: 'Share of assets', format: '.1%' },
          y: { title: 'Share of scenarios', format: '.0%' },
          series: [{ kind: 'bars', stacked: true, x, y: y.map((count) => count / scenarios.count) }],
          marks: [
            { x: risk.car, label: 'CaR' },
            { x: PAPER_CAR, label: 'Paper', labelAt: 'bottom' },
          ],
          source,
        },
        {
          title: 'Where the loss comes from in such a year',
          x: { title: 'Share of assets', format: '.1%' },
          series: [
            {
              kind: 'bars',
              horizontal: true,
              y: rows.map(({ category }) => category),
              x: rows.map(({ loss }) => loss),
            },
          ],
          source,
        },
      ],
      rows,
    };
  },
};
