import { NOT_PLAIN } from '../src/ingest/read/plain/cell-bits';
import { LAST_CONTROL, QUOTE, SPACE, TAB } from './bytes';
import { ENDS, MOST_CELLS } from './layout';

function isStop(at: i32): bool {
  const byte = load<u8>(at);
  return byte <= LAST_CONTROL && byte !== TAB;
}

/** The place after the quote that closes the one at `start`, or NOT_PLAIN. */
function afterQuoted(start: i32): i32 {
  for (let at = start + 1; !isStop(at); at++) {
    if (load<u8>(at) !== QUOTE) continue;
    if (load<u8>(++at) !== QUOTE) return at;
  }
  return NOT_PLAIN;
}

/** As `splitLine`, a byte at a time. It also takes a tab in a cell, and quotes in one that does not begin with one. */
export function splitLoosely(start: i32, delimiter: u8): i32 {
  let at = start;
  for (let count = 1; count < MOST_CELLS; count++, at++) {
    if (load<u8>(at) === QUOTE) at = afterQuoted(at);
    else while (load<u8>(at) !== delimiter && !isStop(at)) at++;
    if (at === NOT_PLAIN) break;
    store<i32>(4 * count, at, ENDS);
    if (load<u8>(at) === delimiter) continue;
    // The other reader drops spaces after a line's last quote.
    return isStop(at) && load<u8>(at - 1) !== SPACE ? count : NOT_PLAIN;
  }
  return NOT_PLAIN;
}
