import { answer, type ExplorerData, type Question } from './tabs/index.js';

const data: Partial<ExplorerData> = {};

// A tab's data comes with its first question.
addEventListener('message', (event: MessageEvent<{ question: Question; data?: Partial<ExplorerData> }>) => {
  Object.assign(data, event.data.data);
  postMessage(answer(data, event.data.question));
});
