import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** The path of the first of these programs on the PATH. Without one the test skips, except in CI. */
export function needProgram(context, ...names) {
  const found = names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  if (found) return found;
  if (process.env.CI) throw new Error(`CI must have ${names[0]}.`);
  return context.skip(`needs ${names[0]}`);
}

/** A page that is closed with the test. `problems` gathers its errors, and any request that is not for a local file. */
export async function openPage(context, viewport = { width: 1280, height: 900 }) {
  const executablePath = needProgram(context, 'chromium', 'chromium-browser', 'google-chrome');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  const browser = await chromium.launch({ executablePath, args });
  context.onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport, offline: true });
  page.setDefaultTimeout(120_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('requestfailed', (request) => problems.push(request.url()));
  page.on('request', (request) => /^(file|data|blob):/.test(request.url()) || problems.push(request.url()));
  return { page, problems };
}
