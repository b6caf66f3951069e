import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import writeFileAtomic from 'write-file-atomic';

/** A path inside the installed package, such as its `data/` or `notebooks/`. */
export function packagePath(...parts: string[]): string {
  return join(fileURLToPath(new URL('../..', import.meta.url)), ...parts);
}

/** Writes a file whole or not at all, making its folder first. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const data =
    typeof content === 'string'
      ? content
      : Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  await writeFileAtomic(path, data, { fsync: false });
}

/** Where a notebook saves its results: in the folder of the current run, else in `out/`. */
export function outputPath(...parts: string[]): string {
  return join(process.env.BANKRISK_OUT ?? 'out', ...parts);
}

/** The path of one of the small simulated files that come with the package, such as "bankcar-banks.csv". */
export function examplePath(name: string): string {
  return packagePath('data', 'examples', name);
}
