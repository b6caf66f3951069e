// Compiles lib/ to dist/. Types are checked by `npm run typecheck`, which keeps the build quick.
import { execFileSync } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// By path, because the `tsc` on npm's PATH may be tslab's older compiler.
const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [compiler, '-p', 'tsconfig.build.json'], { stdio: ['ignore', 2, 2] });
chmodSync('dist/cli/main.js', 0o755);
writeFileSync('dist/.built', '');
