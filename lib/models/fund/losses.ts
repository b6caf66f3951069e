// What a failure costs (eq. 9 and 22). Each bank's numbers lie side by side in one array, which is quicker to read.
import { type Bank, shiftedGrowth, shiftedLossRate, slopeList } from './bank.js';
import { STEP } from './economy.js';
import { indicesOf } from './failures.js';
import type { Path } from './path.js';

const [ASSETS, DEPOSITS, LOSS_RATE, GROWTH, STOCK, HOUSE, LOSS_SLOPES, GROWTH_SLOPES, WIDTH] = [
  0, 1, 2, 3, 4, 5, 6, 10, 14,
];

/** Gives a function that prices a bank's failure at a time in quarters, as [1, assets, deposits, discounted loss]. */
export function lossMeter(banks: readonly Bank[]): (path: Path, bank: number, time: number) => Float64Array {
  const table = Float64Array.from(
    banks.flatMap((bank) => {
      const { stock, house } = indicesOf(bank);
      return [
        bank.assets,
        bank.deposits,
        bank.lossRate,
        bank.growth ?? 0,
        stock,
        house,
        ...slopeList(bank.lossSlopes),
        ...slopeList(bank.growthSlopes),
      ];
    }),
  );
  const amounts = Float64Array.of(1, 0, 0, 0);
  const shift = (
    { logIndices, short, long }: Path,
    slopes: number,
    stock: number,
    house: number,
    quarter: number,
  ): number =>
    table[slopes] * logIndices[stock + quarter] +
    table[slopes + 1] * logIndices[house + quarter] +
    table[slopes + 2] * (short[quarter] - short[0]) +
    table[slopes + 3] * (long[quarter] - long[0]);

  return (path, bank, time) => {
    const { short, discount } = path;
    const at = bank * WIDTH;
    const quarter = Math.floor(time);
    const stock = (table[at + STOCK] | 0) * short.length;
    const house = (table[at + HOUSE] | 0) * short.length;
    // Each quarter compounds a quarter of its own yearly growth.
    let past = 1;
    let latest = 1;
    for (let each = 0; each <= quarter; each++) {
      past *= latest;
      latest = 1 + shiftedGrowth(table[at + GROWTH], shift(path, at + GROWTH_SLOPES, stock, house, each));
    }
    const deposits =
      table[at + DEPOSITS] * Math.exp((Math.log(past) + (time - quarter) * Math.log(latest)) * STEP);
    const lossRate = shiftedLossRate(
      table[at + LOSS_RATE],
      shift(path, at + LOSS_SLOPES, stock, house, quarter),
    );
    amounts[1] = table[at + ASSETS];
    amounts[2] = deposits;
    amounts[3] =
      lossRate * deposits * discount[quarter] * Math.exp(-short[quarter] * (time - quarter) * STEP);
    return amounts;
  };
}
