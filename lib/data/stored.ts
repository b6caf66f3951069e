import { readFile } from 'node:fs/promises';
import type { ZodType } from 'zod';
import { InputError } from '../numerics/errors.js';
import { writeWhole } from './files.js';

/** A kind of JSON file that users keep. A new version must go on reading every older one. */
export interface StoredFormat<Content> {
  /** Stored in the file, such as "bankcar-model". */
  name: string;
  version: number;
  schema: ZodType<Content>;
}

export async function saveJson<Content extends object>(
  path: string,
  { name, version }: StoredFormat<Content>,
  content: Content,
): Promise<void> {
  await writeWhole(
    path,
    `${JSON.stringify({ format: name, formatVersion: version, ...content }, null, 1)}\n`,
  );
}

export async function loadJson<Content>(path: string, format: StoredFormat<Content>): Promise<Content> {
  const bytes = await readFile(path);
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe; // as PowerShell's `>` saves it
  let stored: { format?: unknown; formatVersion?: unknown } | null;
  try {
    stored = JSON.parse(new TextDecoder(isUtf16 ? 'utf-16le' : 'utf-8').decode(bytes)) as typeof stored;
  } catch (error) {
    throw new InputError(`${path} is not JSON: ${(error as Error).message}`);
  }
  if (stored?.format !== format.name) {
    throw new InputError(
      `${path} is not a ${format.name} file: its "format" is ${JSON.stringify(stored?.format)}.`,
    );
  }
  if (stored.formatVersion !== format.version) {
    throw new InputError(
      `${path} has format version ${JSON.stringify(stored.formatVersion)}, and this bankrisk reads version ` +
        `${format.version}. Upgrade bankrisk if the file is newer.`,
    );
  }
  const parsed = format.schema.safeParse(stored);
  if (parsed.success) return parsed.data;
  const [{ path: field, message }] = parsed.error.issues;
  throw new InputError(`${path}, at ${field.join('.') || 'the top level'}: ${message}.`);
}
