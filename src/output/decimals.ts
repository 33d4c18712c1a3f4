import type { Value } from '../shared/sql.js';

/** A column of such values is shown with two decimals, so that its points line up. */
export function hasTwoDecimalsAtMost(value: Value): boolean {
  return /^(null|-?\d+(\.\d\d?)?)$/.test(String(value));
}
