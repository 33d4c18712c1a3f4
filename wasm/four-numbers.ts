import {
  STEP_BYTES_A_ROW,
  STEP_ENDS,
  STEP_LAST_TWO_DIGITS,
  STEP_LEAST,
  STEP_MOST,
  STEP_VALUES,
} from './layout';

const MINUS: i8 = 0x2d;
const ZERO: i8 = 0x30;

/**
 * Writes the cells of four steps that are whole numbers of up to four characters within their steps' bounds, and
 * returns a bit for each. There is no branch, as signs and lengths cannot be foreseen. `at` is 4 * the first step.
 */
export function writeFourNumbers(at: i32, row: i32): i32 {
  const a = load<i32>(at, STEP_ENDS);
  const b = load<i32>(at, STEP_ENDS + 4);
  const c = load<i32>(at, STEP_ENDS + 8);
  const d = load<i32>(at, STEP_ENDS + 12);
  const firstPair = v128.load64_lane(b, v128.load64_zero(a), 1);
  const secondPair = v128.load64_lane(d, v128.load64_zero(c), 1);
  const lengths = i32x4.sub(
    i32x4.sub(
      i32x4.shuffle(firstPair, secondPair, 1, 3, 5, 7),
      i32x4.shuffle(firstPair, secondPair, 0, 2, 4, 6),
    ),
    i32x4.splat(1),
  );
  let lastBytes = v128.load32_zero(load<i32>(a, 4) - 4);
  lastBytes = v128.load32_lane(load<i32>(b, 4) - 4, lastBytes, 1);
  lastBytes = v128.load32_lane(load<i32>(c, 4) - 4, lastBytes, 2);
  lastBytes = v128.load32_lane(load<i32>(d, 4) - 4, lastBytes, 3);

  const lengthInEachByte = i8x16.shuffle(
    lengths,
    lengths,
    0,
    0,
    0,
    0,
    4,
    4,
    4,
    4,
    8,
    8,
    8,
    8,
    12,
    12,
    12,
    12,
  );
  const placesFromEnd = i32x4.splat(0x01020304);
  const minus = v128.and(i8x16.eq(lastBytes, i8x16.splat(MINUS)), i8x16.eq(placesFromEnd, lengthInEachByte));
  const noDigit = v128.or(i8x16.gt_s(placesFromEnd, lengthInEachByte), minus);
  const digits = v128.andnot(i8x16.sub(lastBytes, i8x16.splat(ZERO)), noDigit);
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
  const sign = i32x4.gt_s(i32x4.shr_u(minus, 1), i32x4.splat(0));
  const values = i32x4.sub(v128.xor(i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 + 100)), sign), sign);

  const notDigits = v128.or(i8x16.sub_sat_u(digits, i8x16.splat(9)), i32x4.shr_u(noDigit, 24));
  const outOfBounds = v128.or(
    v128.or(i32x4.gt_s(v128.load(at, STEP_LEAST), values), i32x4.gt_s(values, v128.load(at, STEP_MOST))),
    v128.or(
      i32x4.gt_s(i32x4.shr_u(pairs, 16), v128.load(at, STEP_LAST_TWO_DIGITS)),
      i32x4.gt_s(lengths, i32x4.splat(4)),
    ),
  );
  const isNumber = i32x4.eq(v128.or(notDigits, outOfBounds), i32x4.splat(0));

  // In a column of text this word is a length, which must be a possible one even under a null.
  const written = v128.and(values, isNumber);
  const places = i32x4.add(
    v128.load(at, STEP_VALUES),
    i32x4.mul(v128.load(at, STEP_BYTES_A_ROW), i32x4.splat(row)),
  );
  v128.store32_lane(i32x4.extract_lane(places, 0), written, 0);
  v128.store32_lane(i32x4.extract_lane(places, 1), written, 1);
  v128.store32_lane(i32x4.extract_lane(places, 2), written, 2);
  v128.store32_lane(i32x4.extract_lane(places, 3), written, 3);
  return i32x4.bitmask(isNumber);
}
