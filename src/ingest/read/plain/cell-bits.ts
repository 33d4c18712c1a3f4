// What writing a cell tells its row. The kernel in wasm/ is compiled with this file too.

export const IS_NULL = 1;
export const IS_NUMBER = 2;
export const HAS_DECIMALS = 4;
/** Writing the same bytes again takes more than the same words in the batch. */
export const IS_UNREPEATABLE = 8;
/** The bits from this one up are the row's `oddities`. */
export const IS_UNUSUAL = 16;
export const NOT_PLAIN = -1;
