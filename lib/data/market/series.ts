import type { Quarter } from '../../numerics/quarters.js';
import type { Origin } from '../origin.js';

/** One series, in order of date, without the dates that have no value. */
export interface DatedSeries extends Origin {
  dates: string[];
  values: Float64Array;
}

/** Constant-maturity yields on trading days: bond-equivalent par yields, as fractions. */
export interface TreasuryYields extends Origin {
  dates: string[];
  /** In years, shortest first. */
  maturities: number[];
  /** `yields[m][day]` is the yield at `maturities[m]`, or NaN where it was not quoted. */
  yields: Float64Array[];
}

export interface HousePrices extends Origin {
  /** Consecutive quarters. */
  quarters: Quarter[];
  /** The census divisions, in the Census Bureau's order. */
  regions: string[];
  /** `indices[r][q]` is the index of `regions[r]`, which is 100 in 1980Q1. */
  indices: Float64Array[];
  national: Float64Array;
}

export interface MonthlyReturns extends Origin {
  /** Month ends. */
  dates: string[];
  /** Simple total returns over each month, as fractions. */
  returns: Float64Array;
}

export interface CreditSpread extends Origin {
  /** Month ends, which is when each month's average is known. */
  dates: string[];
  /** The Baa yield less the Aaa yield, as a fraction. */
  spread: Float64Array;
}

/** The census divisions, by the FHFA's codes. */
export const DIVISIONS: Readonly<Record<string, string>> = {
  DV_NE: 'New England',
  DV_MA: 'Middle Atlantic',
  DV_ENC: 'East North Central',
  DV_WNC: 'West North Central',
  DV_SA: 'South Atlantic',
  DV_ESC: 'East South Central',
  DV_WSC: 'West South Central',
  DV_MT: 'Mountain',
  DV_PAC: 'Pacific',
};

export function monthEnd(month: number): string {
  return new Date(Date.UTC(Math.floor(month / 12), (month % 12) + 1, 0)).toISOString().slice(0, 10);
}

/** As in "FHFA, 1975–2024". */
export function withYears(credit: string, dates: readonly string[]): string {
  return `${credit}, ${dates[0].slice(0, 4)}–${dates[dates.length - 1].slice(0, 4)}`;
}
