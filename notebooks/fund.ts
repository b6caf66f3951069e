// %% [markdown]
// # The deposit insurance fund: how much could the FDIC lose?
//
// Jarrow, Bennett, Fu, Nuxoll and Zhang (2003) treat the fund as a portfolio of 8,532 guarantees, and simulate ten years of
// it from December 2002. Their worst path in 10,000 has 65 failures.
//
// This notebook rebuilds the model and checks the printed tables. The banks' own inputs rest on confidential ratings, so the
// main simulation runs on a stand-in. Then it sets the forecast against the decade that came. The paper is *A general
// martingale approach to measuring and valuing the risk to the FDIC deposit insurance funds*.
//
// ## The model
//
// Forward rates move with four factors, and with the one drift that leaves no arbitrage:
//
// $$df(t,T) = \sum_j \sigma_j(t,T) \int_t^T \sigma_j(t,u)\,du\ dt + \sum_j \sigma_j(t,T)\,dW_j$$
//
// $$\sigma_j(t,T) = \min\left(\sigma_{rj}(T-t)\,f(t,T),\ M\right)$$
//
// Nine house-price and ten bank-stock indices are lognormal, and correlated with them. Each bank sees a **state** $x$: the
// changes since the start in its stock index and its house prices (both detrended logs), and in two interest rates. Its
// quarterly probability of failure $p$, its loss rate $\delta$ and its deposit growth $g$ are **projected** on that state:
//
// $$\ln\frac{p}{1-p} = \ln\frac{p_0}{1-p_0} + b'x, \qquad \ln\delta = \ln\delta_0 + c'x, \qquad g = g_0 + d'x$$
//
// The paper does not print these forms, which are our reading of its text. Given the state, banks fail independently, at
// times $\tau_i$. The discounted loss is
//
// $$L = \sum_i \delta_i(\tau_i)\,D_i(\tau_i)\,e^{-\int_0^{\tau_i} r\,ds}\,1_{\tau_i \le T}$$
//
// Under the pricing measure, where failure intensities are $\kappa$ times their statistical value, the mean of $L$ is the
// market value of the guarantees.
//
// ## Parameters

// %% tags=["parameters"]
const paths = 10_000; // the experiments use a tenth as many
const kappa = 1;
const fundSize = 44e6; // in thousands of dollars: a round figure for the two funds in 2002
const seed = 1;

// %%
import {
  correlation,
  fund,
  linspace,
  mean,
  median,
  quantile,
  quarterEnd,
  quarterOf,
  rankingPower,
  standardDeviation,
  sum,
  sweep,
} from 'bankrisk';
import * as data from 'bankrisk/data';
import {
  chart,
  type ClaimInput,
  format,
  rounding,
  roundingThrough,
  samplingError,
  Scorecard,
  type Series,
  show,
  simulationError,
  table,
} from 'bankrisk/present';

const card = new Scorecard('fund');
const paper = data.paperFundModel();
const printed = (number: number): data.PublishedTable => data.publishedTable('fund', `table-${number}`);
const quick = { paths: Math.ceil(paths / 10), kappa, seed };
const markets = await data.loadFundMarkets();
const economy = data.fundEconomy(markets, { start: '2002Q4' });

// %% [markdown]
// ## A worked case
//
// A hundred invented banks each hold deposits of 10, fail with a chance of 1% a quarter, and then cost 20% of deposits. With
// rates at zero, a year should bring $100\,(1 - 0.99^4) = 3.94$ failures and a loss of 7.88.

// %%
const clones = Array.from({ length: 100 }, () => ({ assets: 12, deposits: 10, pd: 0.01, lossRate: 0.2 }));
const [toy] = fund.simulate(clones, fund.withFlatRate(economy, 0), { ...quick, years: [1] });
show(
  `The simulation gives ${format(toy.failures.mean, '.2f')} ± ${format(toy.failures.errors.mean, '.2f')} failures and a mean loss of ${format(toy.losses.mean, '.2f')}. One year in a hundred costs ${format(toy.losses.p99)} or more.`,
);

// %% [markdown]
// ## Interest rates
//
// Each factor's share of variance follows from its printed loadings, so Table 1 can check itself. In our copy it does so
// only after two corrections.

// %%
const table1 = printed(1);
const shareOf = (loadings: number[][], j: number): number => {
  const variances = loadings.map((factor) => sum(factor.map((loading) => loading ** 2)));
  return variances[j] / sum(variances);
};
const cells = paper.loadings.flat().map((loading) => [loading, 0.001] as const);
const fromCells = (values: number[]): number[][] =>
  paper.loadings.map((_, j) => values.slice(11 * j, 11 * j + 11));
const factors = [0, 1, 2, 3];
show(
  card.check(
    'table-1',
    paper,
    factors.map((j) => ({
      name: `Share of factor ${j + 1}, from the printed loadings`,
      published: table1.value('explained', `f${j + 1}`),
      reproduced: shareOf(paper.loadings, j),
      tolerance: roundingThrough((...values) => shareOf(fromCells(values), j), cells, 0.0001),
    })),
    { format: '.2%', note: paper.notes.join(' ') },
  ),
);

// %% [markdown]
// The paper bought its forward rates from a vendor. We bootstrap ours from Treasury par yields, over the same quarters.

// %%
const through = <Item>(series: Item[], year: number, quarter: number): Item[] =>
  series.slice(0, markets.quarters.indexOf(quarterOf(year, quarter)) + 1);
const changes = fund.forwardChanges(through(markets.curves, 2003, 2), paper.maturities);
const ours = fund.rateFactors(changes);
const aligned = factors.map((j) => {
  const sign = Math.sign(sum(ours.loadings[j].map((loading, k) => loading * paper.loadings[j][k])));
  return ours.loadings[j].map((loading) => sign * loading);
});
const leaveOneOut = changes[0].map((_, t) =>
  fund.rateFactors(changes.map((series) => series.filter((_, other) => other !== t))),
);
const jackknifeError = (values: number[]): number =>
  standardDeviation(values, 'population') * Math.sqrt(values.length - 1);
card.exhibit('table-1', markets, 'Checked against itself, and estimated anew from Treasury yields.');
show(
  chart({
    id: 'table-1',
    title: 'Yearly volatility of forward rates, by factor',
    x: { title: 'Maturity, years' },
    y: { title: 'Loading', format: '.0%' },
    columns: 2,
    height: 170,
    panels: factors.map((j) => ({
      title: `Factor ${j + 1}`,
      series: [
        { name: 'Paper', x: paper.maturities, y: paper.loadings[j], markers: true },
        { name: 'Estimated anew', x: paper.maturities, y: aligned[j], markers: true },
      ],
    })),
    source: [markets, paper],
  }),
  card.check(
    'table-1',
    markets,
    factors.map((j) => ({
      name: `Share of factor ${j + 1}, estimated anew`,
      published: table1.value('explained', `f${j + 1}`),
      reproduced: ours.shares[j],
      tolerance: samplingError(jackknifeError(leaveOneOut.map(({ shares }) => shares[j])), 0.0001),
    })),
    {
      format: '.1%',
      note: "The later factors depend on how a curve is smoothed, and the vendor's method is not stated.",
    },
  ),
);

// %% [markdown]
// Lognormal rates never go negative, and now and then run very high. Without a price of risk they follow the upward slope
// of the 2002 curve.

// %%
const ratePaths = fund.economyPaths(economy, { paths: quick.paths, seed });
const dates = linspace(2003, 2013, 41);
const fan = (share: number): number[] =>
  dates.map((_, q) =>
    quantile(
      ratePaths.map(({ short }) => short[q]),
      share,
    ),
  );
const first = markets.quarters.indexOf(quarterOf(2002, 4));
show(
  chart({
    id: 'rate-paths',
    title: 'The three-month rate, simulated from December 2002',
    x: { title: 'Start of year', format: 'd' },
    y: { title: 'Rate', format: '.0%', zero: true },
    series: [
      { kind: 'band', name: '90% of paths', x: dates, low: fan(0.05), high: fan(0.95) },
      ...ratePaths
        .slice(0, 8)
        .map(({ short }): Series => ({ name: 'Eight paths', x: dates, y: short, width: 1, color: 0 })),
      {
        name: 'What happened',
        x: dates,
        y: dates.map((_, q) => markets.curves[first + q][0]),
        color: 1,
        width: 2.5,
      },
    ],
    source: economy,
  }),
);

// %% [markdown]
// ## House prices and bank stocks
//
// Table 2 summarises the correlations. The house prices are public. Of the ten stock indices only a national one is, so the
// simulation **assumes** that each is that index plus its own noise, with the printed mean correlation between any two.

// %%
const returns = [...markets.houses, markets.bankStocks].map((levels) =>
  fund.returnsOf(through(levels, 2003, 2)),
);
const correlations = (keep: (t: number) => boolean, detrend = true): Record<string, number[]> => {
  const kept = (rows: number[][]): number[][] => rows.map((series) => series.filter((_, t) => keep(t)));
  const found = fund.estimateIndices(kept(returns), kept(changes), aligned, { detrend });
  return {
    'rate-house': found.withFactors.slice(0, 9).flat(),
    'rate-stock': found.withFactors[9],
    'house-house': found.correlation.slice(0, 9).flatMap((row, i) => row.slice(0, i)),
    'house-stock': found.correlation[9].slice(0, 9),
  };
};
const [whole, dropped] = [
  correlations(() => true),
  changes[0].map((_, t) => correlations((other) => other !== t)),
];
const summaries = { mean, median, sd: standardDeviation };
const table2 = printed(2);
card.exhibit(
  'table-2',
  markets,
  'Rates and house prices are estimated anew. The regional stock indices are not public.',
);
show(
  card.check(
    'table-2',
    markets,
    sweep(
      { pair: Object.keys(whole), statistic: ['mean', 'median', 'sd'] as const },
      ({ pair, statistic }) => ({
        name: `${pair.replace('-', ' with ')}: ${statistic}`,
        published: table2.value(pair, statistic),
        reproduced: summaries[statistic](whole[pair]),
        tolerance: samplingError(
          jackknifeError(dropped.map((one) => summaries[statistic](one[pair]))),
          0.001,
        ),
      }),
    ),
    {
      format: '.3f',
      note: `Our one stock index stands for ten, house prices have been revised since, and a factor's sign is arbitrary. Returns are detrended: eq. 24 on raw returns would give house prices a mean correlation of ${format(mean(correlations(() => true, false)['house-house']), '.2f')}.`,
    },
  ),
);

// %% [markdown]
// ## The failure model
//
// A logit predicts failure in the second quarter after a report. We fit it to the call reports that have late loans, without
// the confidential ratings and the share of problem banks. Table 4's signs are those of **survival**, and so are ours.

// %%
const hasPapersYears = (await data.callReportQuarters()).includes(quarterOf(2002, 4));
const { panel, failures } = await data.loadCallReports({
  ...(hasPapersYears ? { from: '2000Q1', to: '2003Q4' } : { from: '2011Q2', to: '2013Q4' }),
  fields: data.FUND_FIELDS,
});
const failedSoon = data.failedWithin(panel, failures, { after: 3, months: 6 });
const reports = data.fundReports(panel).map((report, row) => ({ ...report, failed: failedSoon[row] }));
const logit = fund.fitFailureModel(reports);
const otherYears = 'Other years, and no ratings.';
const TERMS: Record<string, string> = {
  equity: 'Equity',
  income: 'Pre-tax income',
  pastDue: 'Loans 30–89 days late',
  nonperforming: 'Non-performing assets',
  reserves: 'Loss reserves',
  chargeOffs: 'Charge-offs',
  loans: 'Loans',
  pastGrowth: 'Past deposit growth',
  growth: 'Deposit growth',
  size: 'Log assets',
};
const valuesOf = (term: string): number[] =>
  reports
    .map((report) => (term === 'size' ? Math.log(report.assets ?? NaN) : Number(report[term as 'equity'])))
    .filter(Number.isFinite);
/** A median's error, as if each bank had one report. */
const medianClaim = (name: string, published: number, values: number[], lastDigit: number): ClaimInput => {
  const reach = 0.5 / Math.sqrt(panel.banks.length);
  return {
    name,
    published,
    reproduced: median(values),
    tolerance: samplingError((quantile(values, 0.5 + reach) - quantile(values, 0.5 - reach)) / 2, lastDigit),
  };
};
const showMedians = (number: number, terms: string[]): void => {
  const theirs = printed(number);
  const claims = terms.map((term) => ({
    ...medianClaim(
      `${TERMS[term]}, median`,
      theirs.value(term, 'median'),
      valuesOf(term),
      theirs.lastDigit(term, 'median'),
    ),
    format: term === 'size' ? '.2f' : '.2%',
  }));
  card.exhibit(`table-${number}`, panel, otherYears);
  show(card.check(`table-${number}`, panel, claims, { note: `${otherYears} Ratios are shares of assets.` }));
};
const RATIOS = ['equity', 'income', 'pastDue', 'nonperforming', 'reserves', 'chargeOffs'];
showMedians(3, [...RATIOS, 'size']);

// %%
const coefficientClaims = (
  number: number,
  fit: Pick<typeof logit, 'coefficients' | 'standardErrors'>,
  terms: string[],
): ClaimInput[] =>
  terms.map((term) => ({
    name: TERMS[term],
    published: printed(number).value(term, 'coefficient'),
    reproduced: fit.coefficients[term],
    tolerance: samplingError(Math.hypot(fit.standardErrors[term], printed(number).value(term, 'error'))),
  }));
const ownPds = reports.map((report) => fund.failureProbability(logit.coefficients, report));
const power = rankingPower(ownPds, failedSoon, { clusters: panel.bank });
const medians = (theirs: data.PublishedTable): fund.Report => ({
  ...Object.fromEntries(
    theirs.keys
      .filter((term) => !/^(rating\d|age|size)/.test(term))
      .map((term) => [term, theirs.value(term, 'median')]),
  ),
  assets: Math.exp(theirs.value('size', 'median')),
});
const typical = medians(printed(3));
card.exhibit('table-4', [panel, failures], otherYears);
show(
  card.check(
    'table-4',
    [panel, failures],
    [
      ...coefficientClaims(4, logit, RATIOS),
      {
        name: "Somers' D",
        published: 0.948,
        reproduced: power.accuracyRatio,
        tolerance: samplingError(power.standardError, 0.001),
      },
    ],
    {
      format: '.3f',
      note: `${otherYears} Our fit has ${format(logit.rows, ',')} reports and ${logit.rows - logit.events} failures; ${format(logit.leftOut, ',')} reports lack an input or an outcome. Coefficients are per percentage point.`,
    },
  ),
  table(
    sweep({ rating: [1, 2, 3, 4, 5] }, ({ rating }) => ({
      pd: fund.failureProbability(paper.failure, { ...typical, rating }),
    })),
    {
      title: "The printed logit at Table 3's medians",
      columns: { rating: ['Rating', 'd'], pd: ['Failure in a quarter', '.2~p'] },
      note: 'The rating alone spans three orders of magnitude.',
      source: paper,
    },
  ),
);

// %% [markdown]
// ## Deposit growth
//
// A least-squares line passes through the means. So Table 8 at the means of Table 7 must give Table 7's mean growth.

// %%
const growth = fund.fitGrowthModel(reports);
showMedians(7, ['growth', 'pastGrowth', 'equity', 'loans', 'size']);
const [table7, table8] = [printed(7), printed(8)];
const inPoints = (term: string): number => (/^(size|rating|age)/.test(term) ? 1 : 100);
const terms = table8.keys.slice(1);
const atMeans = (intercept: number, ...slopes: number[]): number =>
  (intercept + sum(terms.map((term, k) => slopes[k] * table7.value(term, 'mean') * inPoints(term)))) / 100;
const coefficients = table8.keys.map(
  (term) => [table8.value(term, 'coefficient'), table8.lastDigit(term, 'coefficient')] as const,
);
const [intercept, ...slopes] = coefficients.map(([value]) => value);
card.exhibit('table-8', panel, otherYears);
show(
  card.check(
    'table-8',
    paper,
    [
      {
        name: 'Growth at the means',
        published: table7.value('growth', 'mean'),
        reproduced: atMeans(intercept, ...slopes),
        tolerance: roundingThrough(atMeans, coefficients, 0.0001),
        erratum: true,
      },
    ],
    { format: '.2%', note: 'Tables 7 and 8 cannot both be right, unless a term is not printed.' },
  ),
  card.check('table-8', panel, coefficientClaims(8, growth, ['pastGrowth', 'equity', 'loans', 'size']), {
    format: '.3f',
    note: `${otherYears} Mergers are not taken out of our growth. Our R² is ${format(growth.rSquared, '.3f')} on ${format(growth.rows, ',')} reports, and the paper's 0.087.`,
  }),
);

// %% [markdown]
// ## What a failure costs
//
// The failed bank's assets are sold at a loss, and the proceeds go down the line of creditors. The FDIC stands in the place
// of the insured depositors.

// %%
const table11 = printed(11);
const CLASSES = ['secured', 'insured', 'uninsured', 'general', 'subordinated'] as const;
const owed = Object.fromEntries(CLASSES.map((name) => [name, table11.value(name, 'amount')])) as fund.Claims;
const [book, lost] = ['amount', 'loss'].map((name) =>
  sum(table11.column(name).slice(0, table11.keys.indexOf('total'))),
);
const unpaid = fund.waterfall(table11.value('total', 'amount') - lost, owed);
card.exhibit(
  'table-11',
  paper,
  'The waterfall follows from the printed total of assets, which leaves out cash.',
);
show(
  card.check(
    'table-11',
    paper,
    [
      {
        name: 'Total assets',
        published: table11.value('total', 'amount'),
        reproduced: book,
        tolerance: rounding(1),
        erratum: true,
        note: `The gap equals the bank's cash. With it the FDIC would lose ${format(fund.waterfall(book - lost, owed).insured, '.0f')}.`,
      },
      {
        name: 'Loss on assets',
        published: table11.value('total', 'loss'),
        reproduced: lost,
        tolerance: rounding(1),
      },
      ...CLASSES.map((name) => ({
        name: `Loss of ${name} claims`,
        published: table11.value(name, 'loss'),
        reproduced: unpaid[name],
        tolerance: rounding(1),
      })),
    ],
    { format: ',.0f' },
  ),
);

// %% [markdown]
// Table 12's losses by kind of asset come from the FDIC's receiverships, and are not public. Its message can be tested,
// though: put through the waterfall, those rates should give what failures then cost.

// %%
const lossRates = data.fundLossRates(panel, paper.assetLossRates);
const startRows = [...panel.rowsAt(hasPapersYears ? '2002Q4' : '2011Q2')].filter((row) =>
  Number.isFinite(lossRates[row] + ownPds[row]),
);
const closures = data.bankFailures(panel, failures);
const costed = [...panel.banks.keys()].flatMap((bank) => {
  const [closure, last] = [closures[bank], panel.history(bank).at(-1) ?? 0];
  const isFresh = closure && Number(closure.date.slice(0, 4)) <= Math.floor((panel.quarter[last] + 2) / 4);
  return isFresh && Number.isFinite(lossRates[last] + closure.cost) && closure.deposits > 0
    ? [{ predicted: lossRates[last], actual: closure.cost / closure.deposits }]
    : [];
});
const [predicted, actual] = [costed.map((one) => one.predicted), costed.map((one) => one.actual)];
const costOf = (from: string, to: string): { count: number; cost: number; rate: number } => {
  const closed = failures.failures.filter(({ date }) => date > from && date <= to);
  const rates = closed.map(({ cost, deposits }) => cost / deposits).filter(Number.isFinite);
  return { count: closed.length, cost: sum(closed.map(({ cost }) => cost || 0)), rate: mean(rates) };
};
const crisisRate = costOf('2007-12-31', '2013-12-31').rate;
card.exhibit(
  'table-12',
  'unavailable',
  "Needs the FDIC's receivership records. Its rates are tested through the waterfall against actual costs.",
);
show(
  table([paper.assetLossRates], {
    id: 'table-12',
    title: 'The printed loss on each kind of asset',
    columns: {
      consumer: 'Consumer',
      commercial: 'Commercial',
      securities: 'Securities',
      mortgages: 'Mortgages',
      realEstateOwned: 'Foreclosed',
      other: 'Other',
    },
    format: '.1%',
    source: paper,
  }),
  chart({
    id: 'loss-rates',
    title: 'Predicted and actual cost of failures, over deposits',
    x: { title: "The waterfall on the bank's last report", format: '.0%', zero: true },
    y: { title: "The FDIC's estimate after failure", format: '.0%' },
    series: [
      { kind: 'points', name: 'Failed banks', x: predicted, y: actual, opacity: 0.7 },
      {
        name: 'Equal',
        x: [0, Math.max(...predicted)],
        y: [0, Math.max(...predicted)],
        dash: 'dash',
        color: 11,
      },
    ],
    source: [panel, failures, paper],
  }),
  `On the last reports of ${costed.length} failed banks the waterfall predicts ${format(mean(predicted), '.1%')} and the cost was ${format(mean(actual), '.1%')}, with a correlation of ${format(correlation(predicted, actual), '.2f')}. ` +
    `Failures of 2008–2013 cost ${format(crisisRate, '.1%')} of deposits on average. The simulation starts from healthy banks' rates, which average ${format(printed(13).value('mean', 'baseline'), '.2%')}: they still hold the capital that a failing bank has lost.`,
);

// %% [markdown]
// ## Every bank's starting point
//
// Tables 5, 9 and 13 describe the forecasts across banks. Here they are for real banks, from our fitted models and the
// printed loss rates.

// %%
const pastGrowth = median(valuesOf('pastGrowth')); // the first reports have no past, so all take the median
const ownGrowth = reports.map((report) => fund.depositGrowth(growth.coefficients, { ...report, pastGrowth }));
const forecasts = { 5: ownPds, 9: ownGrowth, 13: lossRates };
const NAMES = { 5: 'Quarterly PD', 9: 'Deposit growth', 13: 'Loss rate' };
for (const number of [5, 9, 13] as const) {
  const [theirs, values] = [printed(number), startRows.map((row) => forecasts[number][row])];
  const meanError = standardDeviation(values) / Math.sqrt(values.length);
  card.exhibit(`table-${number}`, panel, `${otherYears} The stress column is tested on the stand-in.`);
  show(
    card.check(
      `table-${number}`,
      panel,
      [
        {
          name: `${NAMES[number]}, mean`,
          published: theirs.value('mean', 'baseline'),
          reproduced: mean(values),
          tolerance: samplingError(meanError, theirs.lastDigit('mean', 'baseline')),
        },
        medianClaim(
          `${NAMES[number]}, median`,
          theirs.value('median', 'baseline'),
          values,
          theirs.lastDigit('median', 'baseline'),
        ),
      ],
      {
        format: '.3~p',
        note: `${otherYears} Ours are ${format(values.length, ',')} banks, whose 10th and 90th percentiles are ${format([quantile(values, 0.1), quantile(values, 0.9)], '.2~p')}.`,
      },
    ),
  );
}

// %% [markdown]
// Each bank's slopes come from regressing its own history on the state. The paper asks for ten quarters, which is about all
// that we have, and so most of what we find is noise. The paper's slopes are as scattered, and it calls their mean signs
// counter-intuitive. Late loans are not reported every quarter here, so the PDs come from a logit without them.

// %%
const basic = reports.map((report) => ({ ...report, pastDue: undefined, nonperforming: undefined }));
const basicLogit = fund.fitFailureModel(basic).coefficients;
const histories = {
  pd: basic.map((report) => fund.failureProbability(basicLogit, report)),
  growth: ownGrowth,
  lossRate: lossRates,
};
const stateAt = (row: number): fund.State => {
  const [t, division] = [
    markets.quarters.indexOf(panel.quarter[row]),
    data.divisionOf(panel.banks[panel.bank[row]].state) ?? 1,
  ];
  const curve = markets.curves[t];
  return {
    stock: Math.log(markets.bankStocks[t]),
    house: Math.log(markets.houses[division - 1][t]),
    short: curve[0],
    long: mean(curve.slice(0, 12)),
  };
};
const everyFourth = [...panel.banks.keys()]
  .filter((bank) => bank % 4 === 0)
  .map((bank) => [...panel.history(bank)]);
const STATE = {
  stock: 'Bank stocks',
  house: 'House prices',
  short: 'Three-month rate',
  long: 'Three-year rate',
};
for (const [number, quantity] of [
  [6, 'pd'],
  [10, 'growth'],
  [14, 'lossRate'],
] as const) {
  const fits = everyFourth
    .filter((rows) => rows.length >= 10 && rows.every((row) => Number.isFinite(histories[quantity][row])))
    .map((rows) =>
      fund.fitProjection(
        quantity,
        rows.map((row) => histories[quantity][row]),
        rows.map(stateAt),
      ),
    );
  const claims = (Object.keys(STATE) as (keyof fund.State)[]).map((name) => {
    const values = fits.map((fit) => fit[name] / (name === 'short' || name === 'long' ? 100 : 1));
    const tolerance = samplingError(standardDeviation(values) / Math.sqrt(values.length), 0.0001);
    return {
      name: `${STATE[name]}, mean slope`,
      published: printed(number).value('mean', name),
      reproduced: mean(values),
      tolerance,
    };
  });
  card.exhibit(
    `table-${number}`,
    [panel, markets],
    'Estimated on a short history of other years, when short rates hardly moved.',
  );
  show(
    card.check(`table-${number}`, [panel, markets], claims, {
      format: '.4f',
      note: `Every fourth bank (${format(fits.length, ',')}), on a short history of other years. Rates are in percentage points.`,
    }),
  );
}

// %% [markdown]
// ## The simulation, on a stand-in
//
// The 8,532 banks take their sizes from December 2002, and their deposits from the reports' overall share. Everything else is
// drawn, independently, from Tables 5, 6, 9, 10, 13 and 14. Nothing is taken from Tables 15–18. The paper's stress scenario is a
// first test of our reading of the projections.

// %%
const sizes = await data.loadCapitalHistory({ from: '2002Q4', to: '2002Q4', fields: ['assets'] });
const [assets, deposits] = [panel.column('assets'), panel.column('deposits')];
const depositShare = sum(startRows.map((row) => deposits[row])) / sum(startRows.map((row) => assets[row]));
const drawBanks = (draw: number): fund.Bank[] =>
  data.standInFundBanks(sizes.panel.column('assets').filter(Number.isFinite), { depositShare, seed: draw });
const banks = drawBanks(seed);
const standIn = {
  basis: 'stand-in',
  source: `Banks drawn from the paper's tables; sizes from ${sizes.panel.source}`,
} as const;
const stress = fund.stressScenario({ short: ratePaths[0].short[0], long: ratePaths[0].long[0] });
const stressed = banks.map((bank) => fund.project(bank, stress));
show(
  card.check(
    'text',
    standIn,
    (
      [
        [5, 'pd'],
        [9, 'growth'],
        [13, 'lossRate'],
      ] as const
    ).map(([number, quantity]) => {
      const values = stressed.map((bank) => bank[quantity]);
      const tolerance = simulationError(standardDeviation(values) / Math.sqrt(values.length));
      return {
        name: `${NAMES[number]} under stress, mean (Table ${number})`,
        published: printed(number).value('mean', 'stress'),
        reproduced: mean(values),
        tolerance,
      };
    }),
    { format: '.3~p', testsStandIn: true },
  ),
);

// %%
const results = await data.simulateFundInParallel(banks, economy, { paths, kappa, seed });
const MEASURES = ['failures', 'assets', 'deposits', 'losses'] as const;
const STATISTICS = [
  'mean',
  'sd',
  'min',
  'p1',
  'p5',
  'p10',
  'p25',
  'median',
  'p75',
  'p90',
  'p95',
  'p99',
  'max',
  'expectedShortfall',
] as const;
const unlinked =
  'The stand-in pairs size, risk and slopes at random, and the form of the projections is our reading.';
const inMillions = (measure: string, value: number): number =>
  measure === 'failures' ? value : value / 1000;
for (const [h, result] of results.entries()) {
  const [id, theirs] = [`table-${15 + h}`, printed(15 + h)];
  const rows = STATISTICS.map((statistic) => {
    const pairs = MEASURES.flatMap((measure) => [
      [
        `${measure}Paper`,
        theirs.keys.includes(statistic) ? inMillions(measure, theirs.value(statistic, measure)) : NaN,
      ],
      [measure, inMillions(measure, result[measure][statistic])],
    ]);
    return {
      statistic: statistic === 'expectedShortfall' ? 'mean of worst 1%' : statistic,
      ...(Object.fromEntries(pairs) as object),
    };
  });
  const columns = {
    statistic: '',
    failuresPaper: ['Failures, paper', '.4~r'],
    failures: ['ours', '.4~r'],
    assetsPaper: 'Assets, paper',
    assets: 'ours',
    depositsPaper: 'Deposits, paper',
    deposits: 'ours',
    lossesPaper: 'Losses, paper',
    losses: 'ours',
  } as const;
  const claims = sweep(
    { measure: ['failures', 'losses'] as const, statistic: ['mean', 'median', 'p99'] as const },
    ({ measure, statistic }) => ({
      name: `${measure === 'losses' ? 'Losses, $m' : 'Failures'}: ${statistic}`,
      published: inMillions(measure, theirs.value(statistic, measure)),
      reproduced: inMillions(measure, result[measure][statistic]),
      tolerance: simulationError(
        inMillions(measure, result[measure].errors[statistic]),
        inMillions(measure, theirs.lastDigit(statistic, measure)),
      ),
    }),
  );
  card.exhibit(id, standIn, `The banks' inputs are confidential. ${unlinked}`);
  show(
    table(rows, {
      id,
      title: `The ${result.years}-year horizon, with money in millions of dollars`,
      columns,
      format: ',.0f',
      source: standIn,
    }),
    card.check(id, standIn, claims, { format: ',.4~r', note: unlinked, testsStandIn: true }),
  );
}

// %% [markdown]
// Some of the printed results disagree with each other, whatever the banks were.

// %%
const losses = (number: number, statistic: string): number =>
  printed(number).value(statistic, 'losses') / 1000;
const introduction = [
  [15, 191, 1400],
  [16, 238, 1500],
  [17, 387, 2000],
  [18, 678, 3000],
];
show(
  card.check(
    'text',
    paper,
    [
      ...introduction.flatMap(([number, value, atRisk], h) => [
        {
          name: `Introduction: ${results[h].years}-year value, against Table ${number}`,
          published: value,
          reproduced: losses(number, 'mean'),
          tolerance: rounding(1),
        },
        {
          name: `Introduction: ${results[h].years}-year VaR, against Table ${number}`,
          published: atRisk,
          reproduced: losses(number, 'p99'),
          tolerance: rounding(100),
        },
      ]),
      {
        name: 'Five-year VaR, which must be at least the three-year one',
        published: losses(16, 'p99'),
        bound: 'at-least' as const,
        reproduced: losses(17, 'p99'),
        tolerance: rounding(0.001),
      },
      {
        name: 'Correlation of stock indices, against Table 2',
        published: 0.677,
        reproduced: table2.value('stock-stock', 'mean'),
        tolerance: rounding(0.001),
        format: '.3f',
      },
    ].map((claim) => ({ ...claim, erratum: true })),
    {
      format: ',.0f',
      note: "The paper's text against its own tables, in millions of dollars. On common paths a longer horizon cannot lose less.",
    },
  ),
);

// %%
const beyond = [0.999, 0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001];
const quoted = { p25: 0.75, median: 0.5, p75: 0.25, p90: 0.1, p95: 0.05, p99: 0.01 };
const happened = results.map(({ years }) => costOf('2002-12-31', `${2002 + years}-12-31`));
show(
  chart({
    id: 'loss-tails',
    title: "The tail of the fund's discounted losses",
    x: { title: 'Loss, billions of dollars', log: true, format: '~r' },
    y: { title: 'Chance of more', log: true, format: '~p' },
    series: [0, 3].flatMap((h): Series[] => [
      {
        name: `${results[h].years}-year, stand-in`,
        x: beyond.slice(4).map((share) => quantile(results[h].paths.losses, 1 - share) / 1e6),
        y: beyond.slice(4),
        color: h,
      },
      {
        kind: 'points',
        name: `${results[h].years}-year, paper`,
        x: Object.keys(quoted).map((name) => losses(15 + h, name) / 1000),
        y: Object.values(quoted),
        symbol: 'diamond',
        size: 8,
        color: h,
      },
    ]),
    marks: [{ x: fundSize / 1e6, label: 'The fund' }],
    note: `A fund of ${format(fundSize / 1e6)} billion dollars, with no premiums, runs out in ten years on ${format(fund.ruinProbability(results[3], fundSize).probability, '.1%')} of the stand-in's paths.`,
    source: standIn,
  }),
);

// %% [markdown]
// ## What the answer depends on
//
// Independent failures have a variance no larger than their mean, and a common economy can only add to it. Table 18's
// variance is **below** its mean. So in the paper's own run the economy can have done almost nothing, which the printed
// slopes, acting on ten years of changes, cannot produce. Its failed banks' deposits also keep a steady ratio to their
// starting assets at every horizon, as if deposits did not grow.

// %%
const fixed = banks.map(({ assets, deposits, pd, lossRate }) => ({ assets, deposits, pd, lossRate }));
const tenYears = (
  some: fund.Bank[],
  options: fund.SimulationOptions = {},
  world: fund.Economy = economy,
): fund.HorizonResult => fund.simulate(some, world, { ...quick, years: [10], ...options })[0];
const readings: [string, fund.HorizonResult][] = [
  ['As above', results[3]],
  ['Statistical measure', tenYears(banks, { measure: 'statistical', kappa: 1 })],
  ['Interest rates fixed at 4%', tenYears(banks, {}, fund.withFlatRate(economy, 0.04))],
  ['No slopes and no growth', tenYears(fixed)],
  ['Another draw of the banks', tenYears(drawBanks(seed + 1))],
  ['A third draw', tenYears(drawBanks(seed + 2))],
];
show(
  table(
    [
      {
        reading: 'Table 18',
        count: printed(18).value('mean', 'failures'),
        spread: printed(18).value('sd', 'failures'),
        middle: losses(18, 'median'),
        value: losses(18, 'mean'),
        atRisk: losses(18, 'p99'),
      },
      ...readings.map(([reading, one]) => ({
        reading,
        count: one.failures.mean,
        spread: one.failures.sd,
        middle: one.losses.median / 1000,
        value: one.losses.mean / 1000,
        atRisk: one.losses.p99 / 1000,
      })),
    ],
    {
      title: 'Ten years under other readings',
      columns: {
        reading: 'Reading',
        count: ['Mean failures', '.1f'],
        spread: ['Their deviation', '.1f'],
        middle: 'Median loss, $m',
        value: 'Mean',
        atRisk: '99th percentile',
      },
      format: ',.0f',
      source: standIn,
    },
  ),
);

// %% [markdown]
// ## After the paper
//
// Actual costs are the FDIC's estimates, and are not discounted.

// %%
const placeIn = (theirs: data.PublishedTable, measure: string, value: number): string => {
  const below = theirs.keys.slice(2).filter((statistic) => theirs.value(statistic, measure) <= value);
  return below.length === 0
    ? 'under its minimum'
    : below.at(-1) === 'max'
      ? 'over its maximum'
      : `from ${below.at(-1)} up`;
};
const chanceOf = (values: Float64Array, least: number): number =>
  mean(values.map((value) => Number(value >= least)));
show(
  table(
    results.map((result, h) => ({
      period: `2003–${2002 + result.years}`,
      ...happened[h],
      cost: happened[h].cost / 1000,
      countPlace: placeIn(printed(15 + h), 'failures', happened[h].count),
      costPlace: placeIn(printed(15 + h), 'losses', happened[h].cost),
      chance: chanceOf(result.paths.failures, happened[h].count),
    })),
    {
      title: "What happened, and where it falls in the paper's distribution",
      columns: {
        period: 'Years',
        count: ['Failures', 'd'],
        countPlace: 'Place',
        cost: ['Cost, $m', ',.0f'],
        costPlace: 'Place',
        chance: ['Stand-in paths with as many failures', '.1%'],
      },
      source: [failures, paper, standIn],
    },
  ),
);

// %% [markdown]
// What would have covered it? Start from the reading with no slopes, which is nearest to the paper, and add one thing at a
// time. More risk for each bank moves the middle of the distribution. Only a **common** cause makes a tail.

// %%
const hindsight = data.fundEconomy(markets, { start: '2002Q4', to: '2012Q4' });
const exposed = fixed.map((bank, i) => ({ ...bank, region: banks[i].region, pdSlopes: { house: -10 } }));
const real = { measure: 'statistical', kappa: 1 } as const;
const costly = exposed.map((bank) => ({ ...bank, lossRate: crisisRate }));
const remedies: [string, fund.HorizonResult][] = [
  ['No slopes', tenYears(fixed, real)],
  [
    'Three times every PD',
    tenYears(
      fixed.map((bank) => ({ ...bank, pd: 3 * bank.pd })),
      real,
    ),
  ],
  ['Instead, odds of failure rise 10% for each 1% fall in house prices', tenYears(exposed, real)],
  ['And house prices as volatile and correlated as to 2012', tenYears(exposed, real, hindsight)],
  ["And the crisis's loss rate", tenYears(costly, real, hindsight)],
  [
    'And twice that sensitivity',
    tenYears(
      costly.map((bank) => ({ ...bank, pdSlopes: { house: -20 } })),
      real,
      hindsight,
    ),
  ],
];
show(
  table(
    remedies.map(([change, one]) => ({
      change,
      middle: one.failures.median,
      tail: one.failures.p99,
      count: chanceOf(one.paths.failures, happened[3].count),
      cost: chanceOf(one.paths.losses, happened[3].cost),
    })),
    {
      title: `The chance of ${happened[3].count} failures, and of ${format(happened[3].cost / 1e6, '.0f')} billion dollars, in ten years`,
      columns: {
        change: 'Assumption',
        middle: ['Median failures', ',d'],
        tail: ['99th percentile', ',d'],
        count: 'As many failures',
        cost: 'As large a cost',
      },
      format: '.1%',
      note: 'These are what-ifs under the statistical measure, made with hindsight, not estimates.',
      source: [standIn, failures],
    },
  ),
);

// %% [markdown]
// Last, real banks run forward, with constant PDs and no growth. The printed logit knew nothing of these years, but must
// take every bank as rated 2. Our own logit has seen some of the failures that it predicts.

// %%
const startDate = quarterEnd(panel.quarter[startRows[0]]);
const startEconomy = data.fundEconomy(markets, { start: startDate });
const printedForecasts = data.printedFundForecasts(panel, startRows);
const realBanks = (pdOf: (row: number) => number): fund.Bank[] =>
  startRows.map((row) => ({
    id: reports[row].id,
    assets: assets[row],
    deposits: deposits[row],
    pd: pdOf(row),
    lossRate: lossRates[row],
  }));
const ownBanks = realBanks((row) => ownPds[row]);
const forward = (
  [
    ['Printed', realBanks((row) => printedForecasts.get(row)?.pd ?? NaN)],
    ['Ours', ownBanks],
  ] as const
).flatMap(([name, some]) =>
  fund
    .simulate(some, startEconomy, { ...quick, years: [1, 3, 5, 10] })
    .map(({ years, failures: count, losses: cost }) => {
      const end = `${Number(startDate.slice(0, 4)) + years}${startDate.slice(4)}`;
      const closed = startRows
        .flatMap((row) => closures[panel.bank[row]] ?? [])
        .filter(({ date }) => date > startDate && date <= end);
      return {
        name,
        years,
        count: [count.p5, count.p95],
        failed: closed.length,
        cost: [cost.p5 / 1000, cost.p95 / 1000],
        spent: sum(closed.map((one) => one.cost || 0)) / 1000,
      };
    }),
);
show(
  table(forward, {
    title: `${format(startRows.length, ',')} banks from ${startDate}: 90% ranges against what happened`,
    columns: {
      name: 'Logit',
      years: 'Years',
      count: 'Failures',
      failed: 'Actual',
      cost: 'Losses, $m',
      spent: 'Actual',
    },
    format: ',.0f',
    source: [panel, failures, paper],
  }),
);
await data.saveFundEconomy(data.outputPath('estimates', 'fund-economy-2002.json'), economy);

// %% [markdown]
// ## Scorecard

// %%
show(card.summary());

// %% [markdown]
// ## Exercises
//
// **1.** Price a year of insurance for each real bank. How unequal are the fair premiums?

// %% tags=["solution"]
const premiums = fund.fairPremiums(ownBanks, startEconomy, { paths: 20, kappa, seed });
const values = premiums.map(({ value }) => value).sort((a, b) => b - a);
const basisPoints = [0.5, 0.9, 0.99].map(
  (share) =>
    1e4 *
    quantile(
      premiums.map(({ premium }) => premium),
      share,
    ),
);
show(
  `The median, 90th and 99th percentile premiums are ${format(basisPoints, '.2~r')} basis points of deposits. The costliest 1% of banks account for ${format(sum(values.slice(0, values.length / 100)) / sum(values), '.0%')} of the value. Source: ${panel.source}.`,
);

// %% [markdown]
// **2.** The appendix gives two ways to draw failure times, and the library's default is a third. Show that they agree.

// %% tags=["solution"]
const fragile = banks.filter(({ pd }) => pd > 0.002);
show(
  table(
    sweep({ method: ['bernoulli', 'inversion', 'thinning'] as const }, ({ method }) => {
      const {
        mean: count,
        errors,
        p99,
      } = fund.simulate(fragile, economy, { paths, kappa, seed, years: [3], method })[0].failures;
      return { count, error: errors.mean, p99 };
    }),
    {
      columns: {
        method: 'Method',
        count: 'Failures in three years',
        error: 'Error',
        p99: ['99th percentile', 'd'],
      },
      format: '.2f',
      source: standIn,
    },
  ),
);

// %% [markdown]
// **3.** Check the no-arbitrage drift: the mean discount factor over paths should be today's price of a ten-year bond.

// %% tags=["solution"]
const discounts = fund
  .economyPaths(economy, { paths: Math.min(paths, 10_000), seed })
  .map(({ discount }) => discount[40]);
show(
  `The price is ${format(Math.exp(-sum(economy.forwards.slice(0, 40)) / 4), '.4f')}, and the mean is ${format(mean(discounts), '.4f')} ± ${format(standardDeviation(discounts) / Math.sqrt(discounts.length), '.4f')}.`,
);
