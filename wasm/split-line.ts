import { NOT_PLAIN } from '../src/ingest/read/plain/cell-bits';
import { LAST_CONTROL, QUOTE, SPACE } from './bytes';
import { ENDS, MOST_CELLS } from './layout';

/** A bit for each of 64 bytes, from four comparisons of sixteen. */
function bitsOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return u64(low) | (u64(high) << 32);
}

/** Set from each opening quote up to its closing one. */
function betweenPairs(quotes: u64): u64 {
  let bits = quotes;
  for (let shift: u64 = 1; shift < 64; shift <<= 1) bits ^= bits << shift;
  return bits;
}

/** Notes four places at a time, as a loop that ends at another count each time is slow. The spare ones are overwritten. */
function noteEnds(count: i32, block: i32, bits: u64): i32 {
  let left = bits;
  for (let at = ENDS + 4 * count; left !== 0; at += 16) {
    store<i32>(at, block + i32(ctz(left)), 4);
    left &= left - 1;
    store<i32>(at, block + i32(ctz(left)), 8);
    left &= left - 1;
    store<i32>(at, block + i32(ctz(left)), 12);
    left &= left - 1;
    store<i32>(at, block + i32(ctz(left)), 16);
    left &= left - 1;
  }
  return count + i32(popcnt(bits));
}

/**
 * Fills `ENDS` for the cells from `start` to the first control character, and returns how many there are.
 * Quotes must enclose whole cells, but for the space after a delimiter in a spaced file, and be doubled inside them.
 */
export function splitLine(start: i32, delimiter: i8, isSpaced: bool): i32 {
  const delimiters = i8x16.splat(delimiter);
  const quotes = i8x16.splat(QUOTE);
  const spaces = i8x16.splat(SPACE);
  const controls = i8x16.splat(LAST_CONTROL);
  // What each block of 64 bytes tells the next.
  let isInQuotes: u64 = 0;
  let hasJustClosed: u64 = 0;
  let startsCell: u64 = 1;
  let followsSpace: u64 = 0;
  let count = 0;
  store<i32>(ENDS, start - 1);
  for (let block = start; count < MOST_CELLS; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    let ends = bitsOf(
      i8x16.eq(a, delimiters),
      i8x16.eq(b, delimiters),
      i8x16.eq(c, delimiters),
      i8x16.eq(d, delimiters),
    );
    const stops =
      bitsOf(
        i8x16.le_u(a, controls),
        i8x16.le_u(b, controls),
        i8x16.le_u(c, controls),
        i8x16.le_u(d, controls),
      ) & ~ends;
    const stop = stops & (0 - stops);
    const marks =
      bitsOf(i8x16.eq(a, quotes), i8x16.eq(b, quotes), i8x16.eq(c, quotes), i8x16.eq(d, quotes)) & (stop - 1);
    ends &= stop - 1;
    const hasQuotes = (marks | isInQuotes | hasJustClosed) !== 0;
    const inside = hasQuotes ? betweenPairs(marks) ^ (0 - isInQuotes) : 0;
    ends &= ~inside;
    let textStarts = (ends << 1) | startsCell;
    if (isSpaced) {
      const blanks = bitsOf(
        i8x16.eq(a, spaces),
        i8x16.eq(b, spaces),
        i8x16.eq(c, spaces),
        i8x16.eq(d, spaces),
      );
      // A space that begins the line follows no delimiter.
      const gaps = blanks & textStarts & ~u64(block === start);
      textStarts |= (gaps << 1) | followsSpace;
      followsSpace = gaps >> 63;
    }
    if (hasQuotes) {
      const closing = marks & ~inside;
      const afterClosing = (closing << 1) | hasJustClosed;
      const opensMidCell = marks & inside & ~(textStarts | afterClosing);
      const closesMidCell = afterClosing & ~(ends | marks | stop);
      if ((opensMidCell | closesMidCell | (stop & inside)) !== 0) return NOT_PLAIN;
      isInQuotes = inside >> 63;
      hasJustClosed = closing >> 63;
    }
    startsCell = ends >> 63;
    count = noteEnds(count, block, ends | stop);
    if (stop !== 0) return count;
  }
  return NOT_PLAIN;
}
