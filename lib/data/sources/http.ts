import { setTimeout as sleep } from 'node:timers/promises';
import type { Dispatcher, Response } from 'undici';
import { InputError } from '../../numerics/errors.js';
import { sizeName } from '../limits.js';

export interface HttpOptions {
  /** Seconds of silence after which an attempt is given up. */
  timeout: number;
  /** Further attempts after a broken connection, a time-out, or status 429 or 5xx. */
  retries: number;
  /** Seconds before the first retry. Each later one waits twice as long, unless the server names a time. */
  backOff?: number;
  /** Hears of each retry. */
  warn?: (message: string) => void;
}

interface Request {
  mostBytes: number;
  /** Hears how many bytes the current attempt has received. */
  onBytes?: (received: number) => void;
}

const LONGEST_WAIT_SECONDS = 120;

/** Failures that mean no route or a distrusted server, which waiting is unlikely to mend. */
const UNREACHABLE =
  /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(NET|HOST)UNREACH|CONNECT_TIMEOUT|CERT|Proxy response|bad port/i;

/** A request that failed for good. `status` and `body` are there if the server answered. */
export class DownloadError extends InputError {
  constructor(
    message: string,
    readonly status?: number,
    readonly body = '',
  ) {
    super(message);
  }
}

/** Checks a base address, and takes any last slash off it. */
export function baseAddress(address: string, name: string): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password && !url.search) {
    return (url.origin + url.pathname).replace(/\/+$/, '');
  }
  throw new InputError(`${name} must be an http or https address, with no password and no query.`);
}

/** The innermost cause, since `fetch` itself says only "fetch failed". */
function reasonOf(error: unknown): string {
  const { cause, code, message } = error as Error & { code?: unknown };
  if (cause instanceof Error) return reasonOf(cause);
  return typeof code === 'string' && !message.includes(code) ? `${message} (${code})`.trim() : message;
}

/** The wait that a Retry-After header asks for, in seconds or as a date. */
function askedWait(response: Response): number | undefined {
  const asked = response.headers.get('retry-after') ?? '';
  const seconds = /^\d+$/.test(asked) ? Number(asked) : (Date.parse(asked) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

async function bodyOf(response: Response, shown: string, { mostBytes, onBytes }: Request): Promise<Buffer> {
  const parts: Uint8Array[] = [];
  let received = 0;
  for await (const part of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    received += part.length;
    if (received > mostBytes) {
      throw new DownloadError(
        `${shown} sent more than the ${sizeName(mostBytes)} expected.`,
        response.status,
      );
    }
    parts.push(part);
    onBytes?.(received);
  }
  return Buffer.concat(parts);
}

/** GET requests that honour HTTP_PROXY, HTTPS_PROXY and NO_PROXY, time out, and back off. */
export class HttpClient {
  private readonly closing = new AbortController();

  private constructor(
    private readonly undici: typeof import('undici'),
    private readonly dispatcher: Dispatcher,
    private readonly options: HttpOptions,
  ) {}

  static async open(options: HttpOptions): Promise<HttpClient> {
    const undici = await import('undici');
    const limit = Math.ceil(1000 * options.timeout);
    const proxy = (name: string): string => {
      const address = process.env[name.toLowerCase()] || process.env[name] || '';
      const full = address === '' || address.includes('://') ? address : `http://${address}`; // as curl reads it
      if (full && !URL.canParse(full)) throw new InputError(`${name} is not an address.`);
      return full;
    };
    const dispatcher = new undici.EnvHttpProxyAgent({
      httpProxy: proxy('HTTP_PROXY'),
      httpsProxy: proxy('HTTPS_PROXY'),
      proxyTunnel: false, // for plain http; many proxies tunnel only to port 443
      connectTimeout: Math.min(limit, 15_000),
      headersTimeout: limit,
      bodyTimeout: limit,
    });
    return new HttpClient(undici, dispatcher, options);
  }

  /** Messages show the address without its query, which may hold a key. */
  async get(address: string, request: Request): Promise<Buffer> {
    const { retries, backOff = 1, warn } = this.options;
    const { signal } = this.closing;
    const shown = decodeURI(address.split('?')[0]);
    for (let attempt = 0; ; attempt++) {
      let failure: DownloadError;
      let wait = Math.min(backOff * 2 ** attempt, LONGEST_WAIT_SECONDS);
      let allowed = retries;
      try {
        const headers = { 'user-agent': 'bankrisk' };
        const response = await this.undici.fetch(address, { dispatcher: this.dispatcher, headers });
        if (response.ok) return await bodyOf(response, shown, request);
        const { status } = response;
        const body = await bodyOf(response, shown, { mostBytes: 1e6 }).catch(() => '');
        failure = new DownloadError(`${shown} answered with status ${status}.`, status, body.toString());
        wait = askedWait(response) ?? wait;
        if (status !== 429 && status !== 408 && status < 500) allowed = 0;
        else if (wait > LONGEST_WAIT_SECONDS) {
          failure.message += ` It asks for a wait of ${Math.ceil(wait / 60)} minutes.`;
          allowed = 0;
        }
      } catch (error) {
        if (error instanceof DownloadError || signal.aborted) throw error;
        const reason = reasonOf(error).replace(/\?\S+/g, '');
        failure = new DownloadError(`Could not get ${shown}: ${reason}.`);
        if (UNREACHABLE.test(reason)) allowed = Math.min(retries, 1);
      }
      if (attempt >= allowed) throw failure;
      if (allowed === retries) warn?.(`${failure.message} Trying again in ${Number(wait.toFixed(1))} s.`);
      await sleep(1000 * wait, undefined, { signal });
    }
  }

  /** Ends any request that is still under way. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.dispatcher.destroy();
  }
}
