import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished, vi } from 'vitest';
import { HttpClient } from '../../lib/data/sources/http.js';
import { startBankrisk } from '../support/cli.js';

const PROXY_SETTINGS = ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY'].flatMap((name) => [
  name,
  name.toLowerCase(),
]);

/** A loopback server for the running test. `requests` holds the address of each request it got. */
export async function serve(handler) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(new URL(request.url, address));
    handler(requests.at(-1), response, request);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `http://127.0.0.1:${server.address().port}`;
  const close = () => {
    server.closeAllConnections();
    return new Promise((resolve) => server.close(() => resolve()));
  };
  onTestFinished(close);
  return { address, requests, server, close };
}

/** A loopback address at which nothing listens. */
export async function closedAddress() {
  const { address, close } = await serve(() => {});
  await close();
  return address;
}

export function stubEnv(settings) {
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** A client that backs off for milliseconds, and ignores this machine's proxy. */
export async function quickClient(options = {}) {
  stubEnv(Object.fromEntries(PROXY_SETTINGS.map((name) => [name, undefined])));
  const client = await HttpClient.open({ timeout: 30, retries: 3, backOff: 0.002, ...options });
  onTestFinished(() => client.close());
  return client;
}

/** Starts `bankrisk fetch` with both of its addresses on loopback, so that no test can reach a real service. */
export function startFetch(address, args, env = {}) {
  const unset = Object.fromEntries([...PROXY_SETTINGS, 'FDIC_API_KEY'].map((name) => [name, undefined]));
  return startBankrisk(['fetch', ...args], {
    env: { ...unset, ...env, BANKRISK_MIRROR: address, BANKRISK_FDIC_API: `${address}/banks` },
  });
}
