export type { Bank } from './batch.js';
export { bankFailures, failedWithin, type Failure, type FailureList } from './failure-list.js';
export { ASSET_CLASSES, type BankField, LOAN_FIELDS } from './fields.js';
export type { FlowBasis } from './flows.js';
export {
  type BankData,
  callReportQuarters,
  loadAssetMix,
  type LoadBanksOptions,
  loadCallReports,
  loadCapitalHistory,
} from './loaders.js';
export type { BankPanel, BankRow } from './panel.js';
export { readFailures, type ReadFailuresOptions } from './read-failures.js';
export { readBankPanel, type ReadPanelOptions } from './read-panel.js';
export { isRegulatorySource } from './recognise.js';
