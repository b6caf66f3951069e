import { counted } from '../input/index.js';
import { type TreasuryYields, withYears } from './series.js';

export interface MaturitySeries {
  maturity: number;
  dates: readonly string[];
  values: ArrayLike<number>;
}

/** Lays series on one calendar, which leaves out days with no quote at all. Where two overlap, the later wins. */
export function joinYields(
  series: readonly MaturitySeries[],
  credit: string,
  notes: readonly string[],
): TreasuryYields {
  const quoted = series.flatMap(({ dates, values }) => dates.filter((_, i) => !Number.isNaN(values[i])));
  const dates = [...new Set(quoted)].sort();
  const dayOf = new Map(dates.map((date, day) => [date, day]));
  const maturities = [...new Set(series.map(({ maturity }) => maturity))].sort((a, b) => a - b);
  const yields = maturities.map(() => new Float64Array(dates.length).fill(NaN));
  let revised = 0;
  for (const { maturity, dates: own, values } of series) {
    const column = yields[maturities.indexOf(maturity)];
    own.forEach((date, i) => {
      const day = dayOf.get(date);
      if (day === undefined || Number.isNaN(values[i])) return;
      if (Math.abs(column[day] - values[i]) > 1e-9) revised++;
      column[day] = values[i];
    });
  }
  const revisions =
    revised > 0 ? [`The files differ on ${counted(revised, 'yield')}; the newer file's was kept.`] : [];
  return {
    basis: 'public-data',
    source: withYears(credit, dates),
    notes: [...notes, ...revisions],
    dates,
    maturities,
    yields,
  };
}
