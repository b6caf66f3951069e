import type { Random } from '../../../numerics/random.js';
import type { Bank } from '../batch.js';

const STARTS =
  'Ald Brim Cald Dun Elm Fenn Gild Harr Ives Jun Kest Lark Marl Nor Orr Pell Quill Rook Sedge Tarn'.split(
    ' ',
  );
const MIDDLES = 'a en er ing o ow le is ar y'.split(' ');
const ENDS = 'brook by combe dale fell ford gate holm mere moor stead thorpe vale wick worth'.split(' ');
const STATES = (
  'AL AR AZ CA CA CO CT FL FL GA GA IA IA ID IL IL IL IN KS KS KY LA MA MD ME MI MN MN MO MO MS MT NC ND NE NJ NM ' +
  'NV NY NY OH OK OR PA SC SD TN TX TX TX UT VA WA WI WV WY'
).split(' ');

const CLASSES = [
  { below: 0.55, fdicClass: 'NM', charter: 'state', title: 'State Bank' },
  { below: 0.68, fdicClass: 'SM', charter: 'state', title: 'Bank and Trust' },
  { below: 0.9, fdicClass: 'N', charter: 'national', title: 'National Bank' },
  { below: 1, fdicClass: 'SB', charter: 'savings', title: 'Savings Bank' },
] as const;

/** The `serial`th invented bank. Its id starts with "S", so that it can never match a real certificate. */
export function inventBank(serial: number, established: number, random: Random): Bank {
  // A stride with no factor in common with the number of towns visits each once before any repeats.
  const index = serial * 1031;
  const town =
    STARTS[index % STARTS.length] +
    MIDDLES[Math.floor(index / STARTS.length) % MIDDLES.length] +
    ENDS[Math.floor(index / (STARTS.length * MIDDLES.length)) % ENDS.length];
  const draw = random.uniform();
  const { fdicClass, charter, title } = CLASSES.find(({ below }) => draw < below) ?? CLASSES[0];
  const state = STATES[random.integer(STATES.length)];
  return { id: `S${serial}`, name: `${town} ${title}`, state, charter, fdicClass, established };
}
