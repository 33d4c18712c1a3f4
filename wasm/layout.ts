// The addresses of the kernel's parts. Nothing is allocated, and the memory never grows.

/** Of the last row: the bits of all its cells, how many are numbers, and how many have decimals. */
export const TALLY: i32 = 64;
/** Sixteen set bytes and sixteen clear ones, from which a mask of any length is read. */
export const MASKS: i32 = 128;

export const STEPS: i32 = 256;
export const STEP_BYTES: i32 = 32;
export const MOST_STEPS: i32 = 255;

/** The place before the line, then where each of its cells ends. */
export const ENDS: i32 = STEPS + MOST_STEPS * STEP_BYTES;
export const MOST_CELLS: i32 = 4000;

/** Lines to scan. A control character must follow them. */
export const TEXT: i32 = 1 << 15;
export const TEXT_BYTES: i32 = 1 << 20;

export const MEMO: i32 = TEXT + TEXT_BYTES + 256;
export const MEMO_BITS: i32 = 16;
export const ENTRY_BYTES: i32 = 32;
export const MEMO_BYTES: i32 = ENTRY_BYTES << MEMO_BITS;

/** From here on the memory is the caller's. */
export const FREE: i32 = MEMO + MEMO_BYTES;
