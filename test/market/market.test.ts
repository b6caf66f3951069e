import { describe, expect, test } from 'vitest';
import * as market from '../../lib/data/market/index.js';
import { DIVISIONS } from '../../lib/data/market/series.js';
import { quarterOf } from '../../lib/numerics/quarters.js';
import { saved } from '../input/support.js';
import { stubEnv } from '../sources/support.js';
import { scratch } from '../support/cli.js';
import { expectNear } from '../support/near.js';
import { needShared, sharedData } from '../support/shared.js';

const loaders = ['loadTreasuryYields', 'loadHousePrices', 'loadBankReturns', 'loadCreditSpread'];

function useRealData(context) {
  needShared(context);
  stubEnv({ BANKRISK_DATA: sharedData, BANKRISK_CACHE: scratch() });
}

describe('readers', () => {
  test.for([
    'DATE,DGS1\n2020-01-02,1.44\n2020-01-03,.\n2020-01-06,0.5\n',
    'observation_date,dgs1\n2020-01-06,0.5\n2020-01-03,\n2020-01-02,1.44%\n',
  ])('FRED, under either header and in any order: %#', async (file) => {
    const { dates, values, notes } = await market.readFred(saved(file));
    expect([dates, [...values]]).toEqual([
      ['2020-01-02', '2020-01-06'],
      [0.0144, 0.005],
    ]);
    expect(notes[0]).toContain('left out 1 date with no value');
  });

  test('FRED with several series needs one named', async () => {
    const path = saved('DATE,A,B\n2020-01-01,1,250');
    await expect(market.readFred(path)).rejects.toThrow('It has a, b');
    expect([...(await market.readFred(path, { column: 'B', unit: 'level' })).values]).toEqual([250]);
  });

  test('a series with an unreadable or contradictory row is refused', async () => {
    await expect(market.readFred(saved('DATE,A\n2020-01-01,1\n2020-01-02,l.5'))).rejects.toThrow(
      'row 3, column "A"',
    );
    await expect(market.readFred(saved('DATE,A\n2020-01-01,1\n2020-01-01,2'))).rejects.toThrow(
      'values differ',
    );
  });

  test('H.15', async () => {
    const file = [
      '"Series Description","10-year, invented","3-month, invented"',
      '"Unit:","Percent:_Per_Year","Percent:_Per_Year"',
      '"Time Period","RIFLGFCY10_N.B","RIFLGFCM03_N.B"',
      '2020-01-01,ND,ND',
      '2020-01-02,4.5,',
      '2020-01-03,4.25,2',
    ];
    const { dates, maturities, yields } = await market.readH15(saved(file.join('\r\n')));
    expect([dates, maturities]).toEqual([
      ['2020-01-02', '2020-01-03'],
      [0.25, 10],
    ]);
    expect(yields.map((column) => [...column])).toEqual([
      [NaN, 0.02],
      [0.045, 0.0425],
    ]);
  });

  test.for(['', 'Area,Year,Qtr,Index\n'])('FHFA, with the header "%s"', async (header) => {
    const rows = ['USA', ...Object.keys(DIVISIONS)].flatMap((area, i) => [
      `${area},2001,1,${200 + i}`,
      `${area},2000,4,${100 + i}`,
    ]);
    const prices = await market.readHousePrices(saved(header + rows.join('\n')));
    expect(prices.quarters).toEqual([quarterOf(2000, 4), quarterOf(2001, 1)]);
    expect([[...prices.national], [...prices.indices[8]], prices.regions[8]]).toEqual([
      [100, 200],
      [109, 209],
      'Pacific',
    ]);
    await expect(market.readHousePrices(saved(header + rows.slice(0, -2).join('\n')))).rejects.toThrow(
      'DV_PAC',
    );
  });

  test('industry returns come from the first table alone', async () => {
    const table = (title, ...rows) => `\n  ${title}\n,Food ,Banks\n${rows.join('\n')}\n`;
    const file =
      'Invented returns, in percent.\n' +
      table('Value Weighted -- Monthly', '200001, 1.00, -99.99', '200002, 1.00,  -2.50') +
      table('Equal Weighted -- Monthly', '200002, 9.00, 9.00');
    const { dates, returns } = await market.readIndustryReturns(saved(file));
    expect([dates, [...returns]]).toEqual([['2000-02-29'], [-0.025]]);
  });
});

describe('real data', () => {
  test('has the record yields of the Treasury series, and its gap at 20 years', async (context) => {
    useRealData(context);
    const { dates, maturities, yields } = await market.loadTreasuryYields();
    const at = (maturity, date) => yields[maturities.indexOf(maturity)][dates.indexOf(date)];
    expect([at(10, '1981-09-30'), at(10, '2020-08-04'), at(20, '1990-01-02')]).toEqual([0.1584, 0.0052, NaN]);
    expect(dates).not.toContain('2019-12-25');
  });

  test('has house prices of 100 in 1980Q1', async (context) => {
    useRealData(context);
    const { quarters, indices, national } = await market.loadHousePrices();
    for (const index of [...indices, national]) expect(index[quarters.indexOf(quarterOf(1980, 1))]).toBe(100);
  });

  test("has December 2008's spread of 8.43% less 5.05%", async (context) => {
    useRealData(context);
    const { dates, spread } = await market.loadCreditSpread();
    expectNear(spread[dates.indexOf('2008-12-31')], 0.0338, 1e-12);
  });

  test.for(loaders)('%s has the shape and span of its stand-in', async (name, context) => {
    useRealData(context);
    const [real, standIn] = [await market[name](), await market[name]({ standIn: true })];
    const shape = (data) => {
      const times = data.dates ?? data.quarters;
      return [Object.keys(data).sort(), times[0], times.at(-1), data.maturities, data.regions];
    };
    expect([real.basis, standIn.basis]).toEqual(['public-data', 'stand-in']);
    expect(shape(standIn)).toEqual(shape(real));
  });
});

test.for(loaders)('with no real data, %s gives a seeded and labelled stand-in', async (name) => {
  stubEnv({ BANKRISK_DATA: undefined, BANKRISK_CACHE: scratch() });
  const data = await market[name]();
  expect(data).toMatchObject({ basis: 'stand-in', source: expect.stringMatching(/^Simulated/) });
  expect(await market[name]()).toEqual(data);
});
