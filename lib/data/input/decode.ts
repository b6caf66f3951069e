import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { InputError } from '../../numerics/errors.js';
import { quoted } from './wording.js';

// Small enough that a piece's cells are garbage before they leave the young heap.
const PIECE_BYTES = 1 << 17;

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** UTF-8 with bytes of Windows-1252 in it, as when rows were pasted from another file. */
const MIXED = 'mixed';
const UTF8_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

export interface DecodedText {
  /** The text in pieces of whole lines, with every line ending made "\n". */
  pieces(): Generator<string, void>;
  notes: string[];
}

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  return BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

function evidentEncoding(bytes: Buffer): string | undefined {
  // Latin text in UTF-16 has a zero in every other byte.
  const start = bytes.subarray(0, 400);
  const zerosAt = (parity: number): number => start.filter((byte, i) => i % 2 === parity && !byte).length;
  if (zerosAt(1) > start.length / 4 + zerosAt(0)) return 'utf-16le';
  if (zerosAt(0) > start.length / 4 + zerosAt(1)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** For text that is not valid UTF-8: Windows-1252, unless most of what is beyond ASCII does read as UTF-8. */
function guessEncoding(bytes: Buffer, name: string): { encoding: string; note: string } {
  const beyondAscii = bytes.toString('utf8', 0, 128 * PIECE_BYTES).replace(/\p{ASCII}+/gu, '');
  const valid = beyondAscii.replaceAll('\ufffd', '');
  const [encoding, reading] =
    2 * valid.length > beyondAscii.length
      ? [MIXED, 'is UTF-8 with stray bytes, which were read as Windows-1252']
      : ['windows-1252', 'is not UTF-8, and was read as Windows-1252'];
  return { encoding, note: `${name} ${reading}. If names look wrong, give --encoding.` };
}

function mixedDecoder(decodeStray: (byte: Buffer) => string): Decoder {
  const decode = (raw: string): string =>
    raw.replace(UTF8_OR_STRAY, (found) => {
      const bytes = Buffer.from(found, 'latin1');
      return bytes.length > 1 ? bytes.toString() : decodeStray(bytes);
    });
  let held = '';
  return {
    write(bytes) {
      const raw = held + bytes.toString('latin1');
      held = /[\xc2-\xf4][\x80-\xbf]*$/.exec(raw.slice(-3))?.[0] ?? ''; // it may go on in the next piece
      return decode(raw.slice(0, raw.length - held.length));
    },
    end: () => decode(held),
  };
}

async function decoderMaker(encoding: string): Promise<() => Decoder> {
  if (encoding === 'utf-8') return () => new StringDecoder('utf8');
  const { default: iconv } = await import('iconv-lite');
  if (encoding === MIXED) return () => mixedDecoder((byte) => iconv.decode(byte, 'windows-1252'));
  if (iconv.encodingExists(encoding)) return () => iconv.getDecoder(encoding);
  throw new InputError(`The encoding ${quoted(encoding)} is unknown. Try utf-8, windows-1252 or macintosh.`);
}

function tidy(text: string, name: string): string {
  if (text.includes('\0'))
    throw new InputError(
      `${name} holds a zero byte, so it is damaged, or is not a text file or an xlsx workbook.`,
    );
  // Byte-order marks turn up inside files that were joined end to end.
  return text.replace(/\r+\n|\r/g, '\n').replaceAll('\ufeff', '');
}

function* wholeLines(bytes: Buffer, decoder: Decoder, name: string): Generator<string, void> {
  let rest = '';
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    const text = decoder.write(bytes.subarray(start, start + PIECE_BYTES));
    // A carriage return at the very end may be half of a line ending.
    const cut = text.lastIndexOf('\n') + 1 || text.replace(/\r{1,2}$/, '').lastIndexOf('\r') + 1;
    if (cut > 0) yield tidy(rest + text.slice(0, cut), name);
    rest = cut > 0 ? text.slice(cut) : rest + text;
    if (rest.length > 128 * PIECE_BYTES)
      throw new InputError(`${name} has no line breaks, so it is no table.`);
  }
  rest += decoder.end() ?? '';
  yield tidy(rest.endsWith('\x1a') ? rest.slice(0, -1) : rest, name); // DOS's end-of-file mark
}

/** Decodes by the byte-order mark, else by `stated`, else by what the bytes show. */
export async function decodeText(bytes: Buffer, name: string, stated?: string): Promise<DecodedText> {
  const known =
    markedEncoding(bytes) ?? stated?.toLowerCase().replace(/^utf8$/, 'utf-8') ?? evidentEncoding(bytes);
  if (known === 'utf-8' && !isUtf8(bytes)) {
    throw new InputError(`${name} is not valid UTF-8. Save it again, or give its encoding with --encoding.`);
  }
  const { encoding, note } = known ? { encoding: known, note: '' } : guessEncoding(bytes, name);
  const makeDecoder = await decoderMaker(encoding);
  return { pieces: () => wholeLines(bytes, makeDecoder(), name), notes: note ? [note] : [] };
}
