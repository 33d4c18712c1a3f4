// The addresses of the kernel's parts. Nothing is allocated. Steps that were never added write to address 0.

/** Of the last row: the bits of all its cells, how many are numbers, and how many have decimals. */
export const TALLY: i32 = 64;
/** Sixteen set bytes and sixteen clear ones, from which a mask of any length is read. */
export const MASKS: i32 = 128;

/** A step reads one field. Each of its settings is in an array of its own, so that four steps' are loaded at once. */
export const MOST_STEPS: i32 = 64;
const SETTING_BYTES: i32 = 4 * MOST_STEPS;
/** The address of where the cell before it ends. */
export const STEP_ENDS: i32 = 256;
export const STEP_VALUES: i32 = STEP_ENDS + SETTING_BYTES;
export const STEP_BYTES_A_ROW: i32 = STEP_VALUES + SETTING_BYTES;
export const STEP_VALIDITY: i32 = STEP_BYTES_A_ROW + SETTING_BYTES;
/** The numbers that digits alone may be taken for. */
export const STEP_LEAST: i32 = STEP_VALIDITY + SETTING_BYTES;
export const STEP_MOST: i32 = STEP_LEAST + SETTING_BYTES;
export const STEP_LAST_TWO_DIGITS: i32 = STEP_MOST + SETTING_BYTES;

/** The place before the line, then where each of its cells ends. */
export const ENDS: i32 = STEP_LAST_TWO_DIGITS + SETTING_BYTES;
export const MOST_CELLS: i32 = 4000;

/** Lines to scan. A control character must follow them. */
export const TEXT: i32 = 1 << 15;
export const TEXT_BYTES: i32 = 1 << 20;

/** A hash table of two-byte places in the memo, 0 for none. */
export const SLOTS: i32 = TEXT + TEXT_BYTES + 256;
export const SLOT_BITS: i32 = 16;
export const SLOTS_BYTES: i32 = 2 << SLOT_BITS;

/** Entries stand in the order of their first use, so that those of neighbouring rows share the processor's cache. */
export const MEMO: i32 = SLOTS + SLOTS_BYTES;
export const ENTRY_BYTES: i32 = 32;
export const MOST_ENTRIES: i32 = 1 << (SLOT_BITS - 1);

/** From here on the memory is the caller's. */
export const FREE: i32 = MEMO + (MOST_ENTRIES + 1) * ENTRY_BYTES;
