/*
 * DuckDB reads whole numbers quicker as integers than as doubles, but its integer parser is lax: it takes
 * 1.5 for 2, 1e-1 for 0, 0x10 for 16, and a dash and a space for 0. Each such spelling leaves a mark in the bytes.
 */

/** A quote is one because it can hide a line end in a value. */
const MARKS = ['.', '"', '\t', '\v', '\f', 'e-', 'E-'];
const BASE_PREFIXES = ['0x', '0X', '0b', '0B'];

/** A mark shows in this many bytes, so two chunks that overlap by as much hide none. */
export const HAZARD_BYTES = 3;

/** True unless every value in these bytes that reads as an integer reads as the same double. */
export function hasIntegerHazard(bytes: Buffer): boolean {
  return MARKS.some((mark) => bytes.includes(mark)) || hasLooseSpace(bytes) || hasBasePrefix(bytes);
}

/** The space in a carrier code such as `PA (1)` is harmless. */
function hasLooseSpace(bytes: Buffer): boolean {
  for (let at = bytes.indexOf(' '); at >= 0; at = bytes.indexOf(' ', at + 1))
    if (bytes.toString('latin1', at + 1, at + 2) !== '(') return true;
  return false;
}

/** Inside a tail number such as N10XJ a prefix is harmless. */
function hasBasePrefix(bytes: Buffer): boolean {
  return BASE_PREFIXES.some((prefix) => {
    // Backwards, because the search then skips from letter to letter, not from zero to zero.
    for (let at = bytes.lastIndexOf(prefix); at >= 0; at = bytes.lastIndexOf(prefix, at - 1))
      if (at === 0 || !/[0-9A-Za-z]/.test(bytes.toString('latin1', at - 1, at))) return true;
    return false;
  });
}
