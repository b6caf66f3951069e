// Keeps the work off the page's thread. A coarse worker follows the sliders, and a fine one starts when they rest.
import type { Answer, ExplorerData, Question, TabName } from './tabs/index.js';

/** The worker's bundled code. A page opened from a file may not load a worker by address. */
declare const WORKER_SOURCE: string;

const REST_MILLISECONDS = 250;

type Request = Omit<Question, 'isCoarse'>;

class Helper {
  isBusy = false;
  private readonly worker: Worker;
  private readonly known = new Set<TabName>();

  constructor(
    address: string,
    private readonly data: ExplorerData,
  ) {
    this.worker = new Worker(address);
  }

  ask(question: Question): Promise<Answer> {
    const { tab } = question;
    this.isBusy = true;
    this.worker.postMessage({ question, data: this.known.has(tab) ? undefined : { [tab]: this.data[tab] } });
    this.known.add(tab);
    return new Promise<Answer>((resolve) => {
      this.worker.onmessage = (event: MessageEvent<Answer>) => resolve(event.data);
      this.worker.onerror = (event) => resolve({ problem: event.message });
    }).finally(() => (this.isBusy = false));
  }

  stop(): void {
    this.worker.terminate();
  }
}

/** Gives a function that asks for an answer. Only the latest request gets a fine one. */
export function startRunner(
  data: ExplorerData,
  onAnswer: (answer: Answer, isFinal: boolean) => void,
): (request: Request) => void {
  const address = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
  const coarse = new Helper(address, data);
  let fine = new Helper(address, data);
  let latest: Request;
  let settled: Request | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const follow = async (): Promise<void> => {
    for (let asked: Request | undefined; asked !== latest;) {
      asked = latest;
      const answer = await coarse.ask({ ...asked, isCoarse: true });
      if (asked.tab === latest.tab && settled !== latest && !('problem' in answer)) onAnswer(answer, false);
    }
  };
  const settle = async (request: Request): Promise<void> => {
    const answer = await fine.ask({ ...request, isCoarse: false });
    if (request !== latest) return;
    settled = request;
    onAnswer(answer, true);
  };

  return (request) => {
    latest = request;
    if (!coarse.isBusy) void follow();
    if (fine.isBusy) {
      fine.stop();
      fine = new Helper(address, data);
    }
    clearTimeout(timer);
    timer = setTimeout(() => void settle(request), REST_MILLISECONDS);
  };
}
