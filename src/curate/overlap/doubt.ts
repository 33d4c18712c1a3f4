import { counted, listOf } from '../../shared/text.js';
import type { Comparison } from './comparison.js';
import type { Evidence } from './evidence.js';
import type { Uncertainty } from './verdict.js';

const IF_OTHER = '--overlap add if its rows are other records';
const IF_SAME = '--overlap match if equal rows are one record and the rest are others';
const IF_NEWER = '--overlap replace if it takes the place of all rows with its keys';

/** Why a file's rows cannot be set against those of the `earlier` files, and what settles it. */
export function doubtInWords(
  unsure: Uncertainty,
  { equal, contested }: Evidence,
  { key, onlyOld }: Comparison,
  earlier: string,
): string {
  const differing = `${counted(contested, 'row')} of it ${contested === 1 ? 'has' : 'have'} the ${listOf(key.filter((name) => name !== 'month' && name !== 'quarter'))} of rows of ${earlier}, but other figures`;
  const said: Record<Uncertainty, [cause: string, ...cures: string[]]> = {
    revision: [
      `${differing}. Those columns do not show whether they are revised rows or other records.`,
      IF_NEWER,
      IF_SAME,
    ],
    totals: [
      `${differing}. One file may hold totals of the other's traffic, yet the sums differ.`,
      IF_NEWER,
      IF_SAME,
    ],
    coincidence: [
      `${counted(equal, 'row')} of it equal rows of ${earlier}, but with so few columns different records are equal too.`,
      IF_OTHER,
      IF_SAME,
    ],
    airports: [
      `it and ${earlier} cannot be compared, because one has airport codes and the other BTS ids. Load Master Coordinate first (\`airlake download master-coordinate\`), or say what it is.`,
      IF_OTHER,
      IF_SAME,
    ],
    partners: [
      `it has records of ${earlier}, but too few columns in common to show which row is which, so ${listOf(onlyOld.slice(0, 3))} could end up on the wrong one.`,
      '--overlap match to pair such rows in the order of the files',
      IF_NEWER,
    ],
  };
  const [cause, ...cures] = said[unsure];
  return `${cause} Ingest this file with ${cures.join(', or ')}; or \`airlake remove\` the earlier file.`;
}
