/*
 * The inner loop of reading a file, in AssemblyScript for its sixteen-byte instructions. It knows the meaning of no
 * cell but up to four digits. For any other it asks `writeCell`, and remembers the answer for a short one.
 */
import {
  HAS_DECIMALS,
  IS_NULL,
  IS_NUMBER,
  IS_UNREPEATABLE,
  NOT_PLAIN,
} from '../src/ingest/read/plain/cell-bits';
import { TAB } from './bytes';
import { writeFourNumbers } from './four-numbers';
import {
  ENDS,
  ENTRY_BYTES,
  MASKS,
  MEMO,
  MOST_ENTRIES,
  MOST_STEPS,
  SLOT_BITS,
  SLOTS,
  SLOTS_BYTES,
  STEP_BYTES_A_ROW,
  STEP_ENDS,
  STEP_LAST_TWO_DIGITS,
  STEP_LEAST,
  STEP_MOST,
  STEP_VALIDITY,
  STEP_VALUES,
  TALLY,
} from './layout';
import { splitLine } from './split-line';
import { splitLoosely } from './split-loosely';

export { FREE, MOST_STEPS, TALLY, TEXT, TEXT_BYTES } from './layout';

/** Writes the cell at these addresses to the batch, and returns its bits. */
declare function writeCell(step: i32, start: i32, end: i32): i32;

/** An entry is eleven bytes of the cell, one for its step, four for its bits, and sixteen as the batch has it. */
const LONGEST_REMEMBERED = 11;
const KEY_BYTES = i32x4(-1, -1, -1, 0);

let delimiter: i8 = 0;
let isSpaced: bool = false;
let width = 0;
let stepCount = 0;
let entries = 0;

export function setUp(cellsARow: i32, between: i8, spaced: bool): void {
  width = cellsARow;
  delimiter = between;
  isSpaced = spaced;
  v128.store(MASKS, i8x16.splat(-1));
  for (let step = 0; step < MOST_STEPS; step++) store<i32>(4 * step, ENDS, STEP_ENDS);
}

export function addStep(
  cell: i32,
  values: i32,
  bytesARow: i32,
  validity: i32,
  least: i32,
  most: i32,
  lastTwoDigits: i32,
): void {
  const at = 4 * stepCount++;
  store<i32>(at, ENDS + 4 * cell, STEP_ENDS);
  store<i32>(at, values, STEP_VALUES);
  store<i32>(at, bytesARow, STEP_BYTES_A_ROW);
  store<i32>(at, validity, STEP_VALIDITY);
  store<i32>(at, least, STEP_LEAST);
  store<i32>(at, most, STEP_MOST);
  store<i32>(at, lastTwoDigits, STEP_LAST_TWO_DIGITS);
}

/** Writes the line at `line` to a row of the batch and fills `TALLY`. Returns where it stops, or NOT_PLAIN. */
export function scanLine(line: i32, row: i32): i32 {
  const isSplit =
    splitLine(line, delimiter, isSpaced) === width && load<u8>(load<i32>(ENDS + 4 * width)) !== TAB;
  if (!isSplit && (isSpaced || splitLoosely(line, delimiter) !== width)) return NOT_PLAIN;
  let written: u64 = 0;
  for (let step = 0, count = stepCount; step < count; step += 4)
    written |= u64(writeFourNumbers(4 * step, row)) << u64(step);
  let left = ~written & (u64.MAX_VALUE >> u64(MOST_STEPS - stepCount));
  let numbers = stepCount - i32(popcnt(left));
  let rowBits = 0;
  let decimals = 0;
  for (; left !== 0; left &= left - 1) {
    const index = i32(ctz(left));
    const ends = load<i32>(4 * index, STEP_ENDS);
    const start = load<i32>(ends) + 1;
    const end = load<i32>(ends, 4);
    const place = load<i32>(4 * index, STEP_VALUES) + row * load<i32>(4 * index, STEP_BYTES_A_ROW);
    const bits =
      end - start > LONGEST_REMEMBERED ? writeCell(index, start, end) : writeShort(index, start, end, place);
    if (bits === NOT_PLAIN) return NOT_PLAIN;
    const validity = load<i32>(4 * index, STEP_VALIDITY) + (row >> 5) * 4;
    store<i32>(validity, load<i32>(validity) & ~((bits & IS_NULL) << row));
    numbers += i32((bits & IS_NUMBER) !== 0);
    decimals += i32((bits & HAS_DECIMALS) !== 0);
    rowBits |= bits;
  }
  store<i32>(TALLY, rowBits);
  store<i32>(TALLY, numbers, 4);
  store<i32>(TALLY, decimals, 8);
  return load<i32>(ENDS + 4 * width);
}

/** A narrow column has the rest of the sixteen bytes overwritten by its next rows. */
function writeShort(index: i32, start: i32, end: i32, place: i32): i32 {
  const cell = v128.and(v128.load(start), v128.load(MASKS + 16 - (end - start)));
  const key = i8x16.replace_lane(cell, 11, i8(index + 1));
  const mixed =
    (u64(i64x2.extract_lane(key, 0)) + u64(i64x2.extract_lane(key, 1)) * 0x12545f4914f6cd) * 0x161c8864680b59;
  let slot = i32(mixed >> (64 - SLOT_BITS)) * 2;
  let entry = i32(load<u16>(slot, SLOTS)) * ENTRY_BYTES;
  while (v128.any_true(v128.and(v128.xor(v128.load(entry, MEMO), key), KEY_BYTES))) {
    if (entry === 0) return learn(index, start, end, place, key, slot);
    slot = (slot + 2) & (SLOTS_BYTES - 1);
    entry = i32(load<u16>(slot, SLOTS)) * ENTRY_BYTES;
  }
  v128.store(place, v128.load(entry, MEMO + 16));
  return load<i32>(entry, MEMO + 12);
}

function learn(index: i32, start: i32, end: i32, place: i32, key: v128, slot: i32): i32 {
  const bits = writeCell(index, start, end);
  if (bits === NOT_PLAIN || (bits & IS_UNREPEATABLE) !== 0) return bits;
  store<u16>(slot, ++entries, SLOTS);
  v128.store(entries * ENTRY_BYTES, i32x4.replace_lane(key, 3, bits), MEMO);
  v128.store(entries * ENTRY_BYTES, v128.load(place), MEMO + 16);
  if (entries === MOST_ENTRIES) {
    memory.fill(SLOTS, 0, SLOTS_BYTES);
    entries = 0;
  }
  return bits;
}
