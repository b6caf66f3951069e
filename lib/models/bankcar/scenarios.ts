import { repairCorrelation } from '../../numerics/correlation-repair.js';
import { check, checkFinite, checkInteger, InputError } from '../../numerics/errors.js';
import { symmetricRoot } from '../../numerics/matrix.js';
import { normalCdf, normalQuantile } from '../../numerics/normal.js';
import { Random } from '../../numerics/random.js';
import type { Model } from './calibrate.js';
import type { ByCategory } from './categories.js';
import { checkVasicek } from './vasicek.js';

export const MOST_SCENARIOS = 5_000_000;

/** Possible years of charge-offs. All banks face the same ones, so that chance does not reorder them. */
export interface Scenarios {
  categories: readonly string[];
  count: number;
  /** Scenario by scenario: the rate of category `j` in scenario `s` is at `s · categories.length + j`. */
  rates: Float64Array;
  /** A repair of the correlations is reported here. */
  notes: string[];
}

export interface SimulationOptions {
  /** 100,000 by default. */
  count?: number;
  seed?: number;
  /** Amounts added to the factors, for a forecast. A negative shift is a worse year. */
  shifts?: ByCategory;
}

/** Draws jointly normal factors and turns each into a rate by eq. 5. */
export function simulate(
  model: Model,
  { count = 100_000, seed, shifts = {} }: SimulationOptions = {},
): Scenarios {
  checkInteger('The number of scenarios', count, 1, MOST_SCENARIOS);
  const categories = model.categories.map(({ name }) => name);
  const width = categories.length;
  check(new Set(categories).size === width, "The categories' names", 'distinct', categories.join(', '));
  check(
    model.correlation.length === width,
    'The number of correlation rows',
    `${width}`,
    model.correlation.length,
  );
  for (const category of model.categories) checkVasicek(category, category.name);
  for (const [name, shift] of Object.entries(shifts)) {
    if (!categories.includes(name))
      throw new InputError(`There is no category "${name}" to shift. There are ${categories.join(', ')}.`);
    checkFinite(`The shift of ${name}`, shift);
  }

  const repair = repairCorrelation(model.correlation);
  const root = Float64Array.from(symmetricRoot(repair.matrix).flat());
  // Eq. 5 as Φ(intercept − slope·z).
  const slopes = model.categories.map(({ rho }) => Math.sqrt(rho / (1 - rho)));
  const intercepts = model.categories.map(
    ({ name, ecr, rho }, j) => normalQuantile(ecr) / Math.sqrt(1 - rho) - slopes[j] * (shifts[name] ?? 0),
  );

  const random = new Random(seed);
  const shocks = new Float64Array(width);
  const rates = new Float64Array(count * width);
  for (let scenario = 0; scenario < count; scenario++) {
    for (let k = 0; k < width; k++) shocks[k] = random.normal();
    for (let j = 0; j < width; j++) {
      let factor = 0;
      for (let k = 0; k < width; k++) factor += root[j * width + k] * shocks[k];
      rates[scenario * width + j] = normalCdf(intercepts[j] - slopes[j] * factor);
    }
  }
  const note =
    `The correlation matrix had the eigenvalue ${repair.smallestEigenvalue.toPrecision(2)} and was repaired; ` +
    `no entry moved by more than ${repair.largestChange.toPrecision(2)}.`;
  return { categories, count, rates, notes: repair.repaired ? [note] : [] };
}

/** One category's rate in every scenario. */
export function scenarioRates({ categories, count, rates }: Scenarios, category: string): Float64Array {
  const column = categories.indexOf(category);
  check(column >= 0, 'The category', `one of ${categories.join(', ')}`, category);
  const result = new Float64Array(count);
  for (let s = 0; s < count; s++) result[s] = rates[s * categories.length + column];
  return result;
}

export function checkScenarios({ categories, count, rates }: Scenarios): void {
  checkInteger('The number of scenarios', count, 1, MOST_SCENARIOS);
  check(
    rates.length === count * categories.length,
    'The number of scenario rates',
    `${count * categories.length}`,
    rates.length,
  );
  for (let i = 0; i < rates.length; i++) {
    if (rates[i] >= 0 && rates[i] <= 1) continue;
    const name = `The rate of ${categories[i % categories.length]} in scenario ${Math.floor(i / categories.length) + 1}`;
    check(false, name, 'a fraction from 0 to 1', rates[i]);
  }
}
