// %% [markdown]
// # First steps: from your own file to a chart
//
// Load a file of banks, look at it as a data frame, score it with one model and draw the result. It takes five short cells.
//
// The file has one row a bank: `id`, `assets`, `tier1`, `allowance`, and the balance of each kind of loan. Put your own path in
// the first cell, or run `bankrisk replicate first-steps --set file=banks.csv`. Left empty, it reads twenty invented banks.
//
// The cells that use [danfo.js](https://danfo.jsdata.org), a data frame like pandas', are skipped where `danfojs-node` is not
// installed.

// %% tags=["parameters"]
const file = '' as string;

// %%
import { bankcar, sum } from 'bankrisk';
import * as data from 'bankrisk/data';
import { chart, show, table } from 'bankrisk/present';

const path = file || data.examplePath('bankcar-banks.csv');
const source = file || ({ basis: 'stand-in', source: 'Invented banks' } as const);

// %% [markdown]
// ## Load and look
//
// The library reads the file as it was saved: CSV or xlsx, with title rows or decimal commas, or an FFIEC zip. Its readers
// also take a danfo frame in place of a path.

// %% tags=["needs:danfojs-node"]
import * as dfd from 'danfojs-node';

const { banks, notes } = await data.readBankcarBanks(path);
const frame = new dfd.DataFrame(
  banks.map(({ id, name, assets, tier1, loans }) => ({
    bank: name || id,
    assets,
    tier1,
    loans: sum(Object.values(loans)),
  })),
);
show(
  table(frame.sortValues('assets', { ascending: false }).head(5), {
    title: `The largest of ${frame.shape[0]} banks`,
    note: notes.join(' '),
    source,
  }),
);

// %% [markdown]
// ## Score
//
// BankCaR gives each bank its loss in a year that comes once in 200, and the capital that it would have left. danfo does its
// arithmetic in single precision, so use it to sort, filter and group, and leave the sums to the library.

// %% tags=["needs:danfojs-node"]
const { scores, skipped } = bankcar.score(banks, bankcar.simulate(data.paperBankcarModel()));
const weakest = new dfd.DataFrame(
  scores.map(({ bank, car, riskType, stressedCapital, designation }) => ({
    name: bank.name ? `${bank.name} (${bank.id})` : bank.id, // many banks share a name
    car,
    riskType,
    stressedCapital,
    designation,
  })),
).sortValues('stressedCapital');
show(
  table(weakest, {
    columns: {
      name: 'Bank',
      car: 'Capital at risk',
      riskType: 'Mostly from',
      stressedCapital: 'Stressed capital',
      designation: 'Risk',
    },
    format: '.1%',
    maxRows: 10,
    note: skipped.map(({ bank, reason }) => `${bank.id} is not scored: ${reason}.`).join(' '),
    source,
  }),
);

// %% [markdown]
// ## Draw

// %% tags=["needs:danfojs-node"]
const shown = weakest.head(20);
const names = shown.column('name').values as string[];
show(
  chart({
    id: 'stressed-capital',
    title: 'What a bad year would take, and what it would leave',
    x: { title: 'Share of assets', format: '.0%' },
    height: 400,
    series: [
      {
        kind: 'bars',
        horizontal: true,
        stacked: true,
        name: 'Stressed capital',
        y: names,
        x: shown.column('stressedCapital').values as number[],
      },
      {
        kind: 'bars',
        horizontal: true,
        stacked: true,
        name: 'Capital at risk',
        y: names,
        x: shown.column('car').values as number[],
      },
    ],
    source,
  }),
);

// %% [markdown]
// ## Next
//
// The `bankcar` notebook explains the model, and each of the other papers has a notebook of its own. From a terminal,
// `bankrisk bankcar score banks.csv` gives the same scores.
