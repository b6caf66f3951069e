import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from './shared.js';

/** A folder that holds `files` and is removed when the running test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'bankrisk-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Starts the built command with an empty cache and no real data, unless `env` says otherwise. */
export function startBankrisk(args, { cwd = scratch(), env = {} } = {}) {
  const child = spawn(process.execPath, [join(root, 'dist/cli/main.js'), ...args], {
    cwd,
    env: { ...process.env, INIT_CWD: undefined, BANKRISK_DATA: undefined, BANKRISK_CACHE: scratch(), ...env },
  });
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (part) => (text[name] += part));
  return {
    child,
    text,
    ended: new Promise((resolve) => child.on('close', (code) => resolve({ code, ...text }))),
  };
}

/** Runs the built command, giving `{code, stdout, stderr}`. */
export function bankrisk(args, options = {}) {
  return startBankrisk(args, options).ended;
}
