// What a failure costs (eq. 9 and 22). Each bank's numbers lie side by side in one array, which is quicker to read.
import { type Bank, shiftedGrowth, shiftedLossRate, slopeList } from './bank.js';
import { STEP } from './economy.js';
import { indicesOf } from './failures.js';
import type { Path } from './path.js';

// Places within a bank's row.
const ASSETS = 0;
const DEPOSITS = 1;
const LOSS_RATE = 2;
const GROWTH = 3;
const STOCK = 4;
const HOUSE = 5;
const LOSS_SLOPES = 6;
const GROWTH_SLOPES = 10;
const WIDTH = 14;

/** Gives a function that prices a bank's failure at a time in quarters, as [1, assets, deposits, discounted loss]. */
export function lossMeter(banks: readonly Bank[]): (path: Path, bank: number, time: number) => Float64Array {
  const table = new Float64Array(banks.length * WIDTH);
  banks.forEach((bank, place) => {
    const { stock, house } = indicesOf(bank);
    table.set([bank.assets, bank.deposits, bank.lossRate, bank.growth ?? 0, stock, house], place * WIDTH);
    table.set(slopeList(bank.lossSlopes), place * WIDTH + LOSS_SLOPES);
    table.set(slopeList(bank.growthSlopes), place * WIDTH + GROWTH_SLOPES);
  });
  const amounts = Float64Array.of(1, 0, 0, 0);

  return (path, bank, time) => {
    const { short, long, discount, logIndices } = path;
    const at = bank * WIDTH;
    const quarter = Math.floor(time);
    const stock = (table[at + STOCK] | 0) * short.length;
    const house = (table[at + HOUSE] | 0) * short.length;
    // Each quarter compounds a quarter of its own yearly growth.
    const growth = table[at + GROWTH];
    const onStock = table[at + GROWTH_SLOPES];
    const onHouse = table[at + GROWTH_SLOPES + 1];
    const onShort = table[at + GROWTH_SLOPES + 2];
    const onLong = table[at + GROWTH_SLOPES + 3];
    const origin = onShort * short[0] + onLong * long[0];
    const least = 1 + shiftedGrowth(growth, -Infinity);
    let past = 1;
    let latest = 1;
    for (let each = 0; each <= quarter; each++) {
      past *= latest;
      const rates = onShort * short[each] + onLong * long[each] - origin;
      latest = 1 + growth + onStock * logIndices[stock + each] + onHouse * logIndices[house + each] + rates;
      if (latest < least) latest = least;
    }
    const lossShift =
      table[at + LOSS_SLOPES] * logIndices[stock + quarter] +
      table[at + LOSS_SLOPES + 1] * logIndices[house + quarter] +
      table[at + LOSS_SLOPES + 2] * (short[quarter] - short[0]) +
      table[at + LOSS_SLOPES + 3] * (long[quarter] - long[0]);
    const deposits =
      table[at + DEPOSITS] * Math.exp((Math.log(past) + (time - quarter) * Math.log(latest)) * STEP);
    const lossRate = shiftedLossRate(table[at + LOSS_RATE], lossShift);
    amounts[1] = table[at + ASSETS];
    amounts[2] = deposits;
    amounts[3] =
      lossRate * deposits * discount[quarter] * Math.exp(-short[quarter] * (time - quarter) * STEP);
    return amounts;
  };
}
