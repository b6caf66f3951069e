export { type Day, type Estimate, fit, type FitOptions, type Method } from './fit.js';
export { defaultRisk, type DefaultRisk, impliedAssets, price, type Terms } from './pricing.js';
export { solveTwoEquations } from './rivals.js';
export { simulate } from './simulate.js';
export {
  type BankingSystem,
  crisisIndex,
  fitSystem,
  type FittedBank,
  type Group,
  type IndexDay,
  inputsOf,
  type ListedBank,
  type SystemOptions,
} from './system.js';
