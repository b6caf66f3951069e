export { loadBankReturns, loadCreditSpread, loadHousePrices, loadTreasuryYields } from './loaders.js';
export { readFred, readH15, readHousePrices, readIndustryReturns } from './readers.js';
export type { CreditSpread, DatedSeries, HousePrices, MonthlyReturns, TreasuryYields } from './series.js';
