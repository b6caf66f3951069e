import { normalCdf, Random } from '../../lib/index.js';

/** Year-end statements of banks that fail the next June by a planted probit. `truth` is each row's true index. */
export function plantedPanel({
  banks = 2500,
  years = 10,
  index = (x) => -2.3 - 0.7 * x.capital + 0.4 * x.loans,
  seed = 1,
} = {}) {
  const random = new Random(seed);
  const rows = [];
  for (let bank = 0; bank < banks; bank++) {
    const own = [];
    let failureMonth = Infinity;
    for (let year = 2000; year < 2000 + years && failureMonth === Infinity; year++) {
      const ratios = { capital: random.normal(), loans: random.normal(), noise: random.normal() };
      own.push({ bank, month: 12 * year + 11, ...ratios, truth: index(ratios) });
      if (random.uniform() < normalCdf(index(ratios))) failureMonth = 12 * year + 17;
    }
    rows.push(...own.map((row) => ({ ...row, failureMonth })));
  }
  const column = (name) => Float64Array.from(rows, (row) => row[name]);
  return {
    rows,
    bank: column('bank'),
    month: column('month'),
    failureMonth: column('failureMonth'),
    knownThrough: 12 * (2000 + years) + 14,
    ratios: { capital: column('capital'), loans: column('loans'), noise: column('noise') },
    truth: column('truth'),
  };
}
