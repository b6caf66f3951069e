import type { Outcome, Tab, Values } from '../tab.js';
import { bankcarTab } from './bankcar.js';
import { fundTab } from './fund.js';
import { geskeTab } from './geske.js';
import { hazardsTab } from './hazards.js';
import { riskcalcTab } from './riskcalc.js';

export const TABS = {
  bankcar: bankcarTab,
  geske: geskeTab,
  riskcalc: riskcalcTab,
  fund: fundTab,
  hazards: hazardsTab,
};
export type TabName = keyof typeof TABS;
export type ExplorerData = { [Name in TabName]: Parameters<(typeof TABS)[Name]['compute']>[0] };

export interface Question {
  tab: TabName;
  values: Values;
  isCoarse: boolean;
}

export type Answer = Outcome | { problem: string };

export function answer(data: Partial<ExplorerData>, { tab, values, isCoarse }: Question): Answer {
  try {
    return (TABS[tab] as Tab<unknown>).compute(data[tab], values, isCoarse);
  } catch (error) {
    return { problem: (error as Error).message };
  }
}
