// %% [markdown]
// # The models side by side: does any beat equity over assets?
//
// Each paper tests its model on its own banks and years, if at all. Here four of them rank the **same** banks on the same
// dates, out of sample, against the plainest measure there is. The fifth, Geske's, needs share prices, which few banks have.
//
// | Model | Its score | What it knew |
// |---|---|---|
// | RiskCalc method | One-year PD | Refitted each year, on the outcomes known by then |
// | BankCaR | Stressed capital, reversed | The paper's parameters, from 1984–2006 |
// | Competing risks | Ψ, by counting | The bank's own past changes |
// | Fund logit, printed | Quarterly PD | The paper's coefficients, from 1984–2002, without ratings |
// | Fund logit, refitted | PD | Its public terms, refitted each year |
// | Combined | One-year PD | Refitted each year |
//
// The **combined** model is the RiskCalc method with three more inputs: stressed capital, Ψ and the printed logit's PD. That
// rule was fixed before it was first run, and no other was tried. It succeeds if its accuracy ratio exceeds that of equity over
// assets with a paired 95% interval above zero.
//
// ## Parameters

// %% tags=["parameters"]
const firstYear = 2012; // of the year-ends tested
const lastTestYear = 2019;
const scenarioCount = 20_000; // for BankCaR
const worstShare = 0.05;
const seed = 1;

// %%
import {
  compareRankings,
  correlation,
  fund,
  powerCurve,
  rankingPower,
  ranks,
  riskcalc,
  sweep,
} from 'bankrisk';
import * as data from 'bankrisk/data';
import { chart, format, show, table } from 'bankrisk/present';

const reports = await data.loadCallReports({
  from: '2011Q2',
  to: `${lastTestYear}Q4`,
  fields: data.ALL_MODEL_FIELDS,
});
const { panel, failures } = reports;
const source = [panel, failures];
const isUsed = (row: number): boolean =>
  panel.quarter[row] % 4 === 3 || panel.quarter[row] === panel.quarters[0];
const measures = data.unfittedMeasures(panel, Int32Array.from(panel.bank.keys()).filter(isUsed), {
  count: scenarioCount,
  seed,
});

// %% [markdown]
// ## Scoring
//
// Whatever is fitted goes through the same walk-forward test. One score serves both horizons, since five-year outcomes take
// too long to become known for a model to be fitted on them here.

// %%
const TERMS = ['assets', 'equity', 'income', 'reserves', 'chargeOffs'] as const;
const filed = data.fundReports(panel);
const terms = Object.fromEntries(
  TERMS.map((term) => [term, Float64Array.from(filed, (report) => report[term] ?? NaN)]),
);
const statements = data.statementsOf(
  reports,
  { ...data.riskcalcRatios(panel), ...measures, ...terms },
  isUsed,
);
const reportsOf = (columns: riskcalc.Statements['ratios']): fund.Report[] => {
  const [assets, equity, income, reserves, chargeOffs] = TERMS.map((term) => columns[term]);
  return Array.from(assets, (_, i) => ({
    assets: assets[i],
    equity: equity[i],
    income: income[i],
    reserves: reserves[i],
    chargeOffs: chargeOffs[i],
  }));
};
const refitLogit: riskcalc.Learner = ({ ratios, outcomes }) => {
  const { coefficients } = fund.fitFailureModel(
    reportsOf(ratios).map((report, i) => ({ ...report, failed: outcomes[i] })),
  );
  return (tested) => reportsOf(tested).map((report) => fund.failureProbability(coefficients, report));
};

// %%
const walk = (options: riskcalc.ValidationOptions): Float64Array =>
  riskcalc.walkForward(statements, { ...options, fromYear: firstYear }).scores;
const ten = Object.keys(riskcalc.RATIOS);
const own = (name: string, sign = 1): Float64Array =>
  Float64Array.from(statements.ratios[name], (value) => sign * value);
const BASELINE = 'Equity / assets';
const scores: Record<string, Float64Array> = {
  [BASELINE]: own('equityToAssets', -1),
  'RiskCalc method': walk({ inputs: ten }),
  BankCaR: own('stressedCapital', -1),
  'Competing risks': own('psi'),
  'Fund logit, printed': own('fundPd'),
  'Fund logit, refitted': walk({ inputs: TERMS, learner: refitLogit }),
  Combined: walk({
    inputs: [...ten, ...Object.keys(measures)],
    shapes: { stressedCapital: 'falling', psi: 'rising', fundPd: 'rising' },
  }),
};
const [names, columns] = [Object.keys(scores), Object.values(scores)];
const isCommon = columns[0].map((_, row) => Number(columns.every((values) => Number.isFinite(values[row]))));
const outcomesAt = (horizon: 1 | 5): Float64Array =>
  riskcalc.outcomesOf(statements, horizon).map((outcome, row) => (isCommon[row] ? outcome : NaN));
const outcomes = { 1: outcomesAt(1), 5: outcomesAt(5) };
const candidates = rankingPower(scores['RiskCalc method'], riskcalc.outcomesOf(statements, 1));
const shared = rankingPower(columns[0], outcomes[1]);
show(
  `Every model scores ${format(shared.failures + shared.survivors, ',')} year-end statements with a known one-year outcome, of which ${shared.failures} end in failure. ` +
    `Another ${format(candidates.failures + candidates.survivors - shared.failures - shared.survivors, ',')}, with ${candidates.failures - shared.failures} failures, are left out for want of some model's inputs. ` +
    'Where quarterly reports stop, Ψ goes on counting the last changes that it saw.',
);

// %% [markdown]
// ## Who ranks best?
//
// A failure counts if it comes 3 to 15 months after the statement (27 for a bank's last), or 3 to 63. A bank appears in many
// years, so intervals are clustered by bank. With twelve comparisons, one clear result may well be chance.

// %%
const clusters = statements.bank;
const results = sweep({ horizon: [1, 5] as const, name: names }, ({ horizon, name }) => {
  const lead = compareRankings(scores[name], scores[BASELINE], outcomes[horizon], { clusters });
  return {
    ...rankingPower(scores[name], outcomes[horizon], { clusters }),
    lead: lead.difference,
    range: name === BASELINE ? undefined : lead.interval,
    caught: powerCurve(scores[name], outcomes[horizon], [worstShare]).y[0],
  };
});
const at = (horizon: number): typeof results => results.filter((result) => result.horizon === horizon);
for (const horizon of [1, 5]) {
  show(
    table(at(horizon), {
      title: `Failure within ${horizon === 1 ? 'one year' : 'five years'}: ${at(horizon)[0].failedBanks} banks`,
      columns: {
        name: 'Model',
        accuracyRatio: 'Accuracy ratio',
        interval: '95% interval',
        range: ['Lead over equity / assets, 95%', '+.3f'],
        caught: [`Failures in its worst ${format(worstShare, '~%')}`, '.0%'],
      },
      format: '.3f',
      source,
    }),
  );
}

// %%
show(
  chart({
    id: 'leads',
    title: 'Lead in accuracy ratio over equity / assets, with 95% intervals',
    x: { title: 'Lead in accuracy ratio' },
    columns: 1,
    height: 170,
    panels: [1, 5].map((horizon) => {
      const rivals = at(horizon).slice(1);
      const [low, high] = [0, 1].map((end) => rivals.map(({ range }) => range?.[end] ?? NaN));
      return {
        title: `${horizon}-year horizon`,
        series: [
          {
            kind: 'points',
            size: 8,
            y: rivals.map(({ name }) => name),
            x: rivals.map(({ lead }) => lead),
            xInterval: { low, high },
          },
        ],
        marks: [{ x: 0 }],
      };
    }),
    source,
  }),
);
const listed = (horizon: number, side: (range: number[]) => boolean): string =>
  at(horizon)
    .flatMap(({ name, range }) => (range && side(range) ? [name] : []))
    .join('; ') || 'none';
const combinedWins = [1, 5].map((horizon) => listed(horizon, ([low]) => low > 0).includes('Combined'));
show(
  [1, 5]
    .map(
      (horizon) =>
        `- At ${horizon === 1 ? 'one year' : 'five years'}, clearly better than equity over assets: ${listed(horizon, ([low]) => low > 0)}. Clearly worse: ${listed(horizon, ([, high]) => high < 0)}.`,
    )
    .join('\n') +
    `\n- The combined model **${combinedWins[0] ? 'beats' : 'does not beat'}** it at one year, and **${combinedWins[1] ? 'beats' : 'does not beat'}** it at five.`,
);

// %% [markdown]
// A supervisor can examine only a few banks, so the left edge of the power curve is what counts.

// %%
const shares = [0.002, 0.003, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.03, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.5];
show(
  chart({
    id: 'power',
    title: 'Failures caught among the worst-scored statements',
    x: { title: 'Share of statements, worst first', format: '~%', log: true },
    y: { title: 'Share of failures', format: '.0%', range: [0, 1.02] },
    panels: ([1, 5] as const).map((horizon) => ({
      title: `${horizon}-year horizon`,
      series: names.map((name) => ({
        name,
        ...powerCurve(scores[name], outcomes[horizon], shares),
        ...(name === BASELINE && { color: '#1f2933', dash: 'dot' as const }),
      })),
    })),
    source,
  }),
);

// %% [markdown]
// ## How far do they agree?
//
// Models can agree on the weakest banks and on little else. The first panel is over all statements, and the second over the
// tail that matters.

// %%
const ranked = columns.map((values) => ranks(values.filter((_, row) => isCommon[row] === 1)));
const worst = ranked.map((values) => values.map((rank) => Number(rank > (1 - worstShare) * values.length)));
const overlap = (left: Float64Array, right: Float64Array): number =>
  left.filter((flag, i) => flag * right[i] > 0).length / left.filter(Boolean).length;
const grids = {
  agreement: ['Rank correlation', ranked, correlation],
  overlap: [`Share of the row's worst ${format(worstShare, '~%')} that is in the column's`, worst, overlap],
} as const;
for (const [id, [title, values, measure]] of Object.entries(grids)) {
  const z = values.map((left) => values.map((right) => measure(left, right)));
  show(
    chart({
      id,
      title,
      height: 240,
      series: [{ kind: 'heatmap', x: names, y: names, z, format: '.2f' }],
      source,
    }),
  );
}

// %% [markdown]
// ## What held, and what did not
//
// These come from the scorecard of the five notebooks' run on real data, which ships with the package. Recomputing a paper's
// own numbers is one thing, and finding them again in other data is another, so the bases are kept apart.

// %%
const claims = await data.recordedClaims();
const VERDICTS = ['match', 'close', 'differs', 'erratum', 'untested'];
const tally = sweep(
  { paper: [...new Set(claims.map(({ paper }) => paper))], basis: ['printed', 'public-data', 'stand-in'] },
  (point) => {
    const some = claims.filter(({ paper, basis }) => paper === point.paper && basis === point.basis);
    return {
      claims: some.length,
      ...Object.fromEntries(
        VERDICTS.map((name) => [name, some.filter(({ verdict }) => verdict === name).length]),
      ),
    };
  },
);
show(
  table(
    tally.filter((row) => row.claims > 0),
    { title: 'Claims by paper and basis', source: 'The recorded run on real data' },
  ),
);

// %%
const HEADLINES = [
  ['bankcar', "The composite bank's bad year", 'CaR of the composite bank'],
  ['geske', 'Short-term risk drove the crisis', 'Share of days with short-term above long-term risk'],
  ['geske', 'Defaulters always stood out', 'Share of days with defaulters above survivors'],
  ['riskcalc', 'Ten ratios far outdo three capital ratios', 'Lead over Estrella, 1 year'],
  ['fund', "Healthy banks' loss rate", 'Loss rate, mean'],
  ['fund', 'Failures in ten years', 'Failures: mean'],
  ['hazards', 'Ψ beats the capital ratio', 'Least lead of Ψ: all banks, year-ends from 2004, counting'],
];
const findings = HEADLINES.map(([paper, message, name]) => {
  const claim = claims.filter((one) => one.paper === paper && one.name === name).at(-1);
  if (!claim) throw new Error(`The recorded scorecard has no claim "${name}".`);
  return {
    ...claim,
    message,
    published: format(claim.published, claim.format),
    reproduced: format(claim.reproduced, claim.format),
  };
});
show(
  table(findings, {
    title: "Each paper's main message",
    columns: {
      paper: 'Paper',
      message: 'Message',
      name: 'Measured by',
      published: 'Published',
      reproduced: 'Ours',
      basis: 'Basis',
      verdict: 'Verdict',
    },
    source: 'The recorded run on real data',
  }),
);

// %% [markdown]
// ## Exercises
//
// **1.** Do the models earn their keep where capital looks fine? Drop the statements with equity under 6% of assets, and rank
// five-year failures again.

// %% tags=["solution"]
const thin = scores[BASELINE];
const hard = outcomes[5].map((outcome, row) => (thin[row] <= -0.06 ? outcome : NaN));
show(
  table(
    names.map((name) => ({ name, ...rankingPower(scores[name], hard, { clusters }) })),
    {
      columns: {
        name: 'Model',
        accuracyRatio: 'Accuracy ratio',
        interval: '95% interval',
        failedBanks: ['Failures', 'd'],
      },
      format: '.2f',
      source,
    },
  ),
);

// %% [markdown]
// **2.** How much too narrow is the five-year interval if each statement is taken as independent?

// %% tags=["solution"]
const errors = [{}, { clusters }].map((options) => rankingPower(thin, outcomes[5], options).standardError);
show(
  `The standard error of equity over assets is ${format(errors[0], '.3f')} without clusters, and ${format(errors[1], '.3f')} with them. Source: ${panel.source}.`,
);

// %% [markdown]
// **3.** Equity over assets has no parameter to overfit. Try its nearest relative, which adds one year's return on assets.

// %% tags=["solution"]
const earnings = statements.ratios.returnOnAssets;
const gain = compareRankings(
  thin.map((value, row) => value - earnings[row]),
  thin,
  outcomes[1],
  { clusters },
);
show(
  `Its lead at one year is ${format(gain.difference, '+.3f')}, with a 95% interval of ${format(gain.interval, '+.3f')}. Source: ${panel.source}.`,
);
