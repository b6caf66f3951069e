import { SingleBar } from 'cli-progress';

export interface Progress {
  /** Says how much of the total is done, and optionally what is going on. */
  update(done: number, detail?: string): void;
  /** Takes the bar away. Call it on failure too. */
  stop(): void;
}

export interface ProgressOptions {
  stream?: NodeJS.WritableStream & { isTTY?: boolean };
  /** Seconds between plain lines, where the stream is not a terminal. */
  interval?: number;
}

function bar(label: string, total: number, stream: NodeJS.WritableStream): Progress {
  const drawn = new SingleBar({
    stream,
    format: '{label} {bar} {percentage}% {detail}',
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    linewrap: true, // cut long lines, and leave the terminal's modes alone in case of Ctrl-C
  });
  drawn.start(total, 0, { label, detail: '' });
  return { update: (done, detail = '') => drawn.update(done, { detail }), stop: () => drawn.stop() };
}

/** Shows progress on standard error: a bar on a terminal, else a plain line now and then. Quick work prints none. */
export function startProgress(label: string, total: number, options: ProgressOptions = {}): Progress {
  const { stream = process.stderr, interval = 5 } = options;
  if (stream.isTTY) return bar(label, total, stream);
  let lastLine = Date.now();
  return {
    update(done, detail) {
      if (Date.now() - lastLine < 1000 * interval) return;
      lastLine = Date.now();
      const percentage = total > 0 ? Math.floor((100 * done) / total) : 100;
      stream.write(`${label}: ${percentage}%${detail ? ` ${detail}` : ''}\n`);
    },
    stop() {},
  };
}
