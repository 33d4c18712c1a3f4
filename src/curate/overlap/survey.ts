import { isAirportId } from '../../datasets/common.js';
import type { Dataset } from '../../datasets/dataset.js';
import type { Workbench } from '../../engines/workbench.js';
import { identifier } from '../../shared/sql.js';
import type { Source } from '../../store/manifest.js';
import { columnsGivenBy, compare, type Known } from './comparison.js';
import { arePartsOfOneWrite } from './kinship.js';
import { hashed } from './sides.js';

/** In a smaller file a column can be empty by chance. In a larger one it was left out in all but name. */
const ROWS_TO_SHOW_A_BLANK_COLUMN = 50;

/** What each source says something about. `owner` in the table is a place in `sources`. */
export async function knownOfOwners(
  bench: Workbench,
  dataset: Dataset,
  sources: Source[],
  table: string,
): Promise<Known[]> {
  const { key, airportCodes = {}, addsUp } = dataset;
  const given = sources.map(({ fields }) => columnsGivenBy(dataset, fields));
  const tests = [...new Set(given.flat())].map((name) => {
    const column = identifier(name);
    if (name in airportCodes) return `bool_or(not ${isAirportId(column)}) as ${column}`;
    // A stray id among codes must not make the ids the thing to compare.
    if ([...Object.values(airportCodes), addsUp?.id].includes(name))
      return `count(${column}) = count(*) as ${column}`;
    return `count(${column}) > 0 or count(*) < ${key.includes(name) ? 0 : ROWS_TO_SHOW_A_BLANK_COLUMN} as ${column}`;
  });
  const rows = await bench.rows<Record<string, boolean | number>>(
    `select owner, ${tests.join(', ')} from ${table} group by owner`,
  );
  const byOwner = new Map(rows.map((row) => [row.owner, row]));
  return given.map((names, owner) => new Set(names.filter((name) => byOwner.get(owner)?.[name])));
}

/** For each source, the place of the first part of its write. A part that came a second time stands alone. */
function writesOf(sources: Source[]): number[] {
  return sources.map((source, place) => {
    const earlier = sources.slice(0, place);
    const first = earlier.findIndex((other) => arePartsOfOneWrite(other, source));
    return first < 0 || earlier.some(({ name }) => name === source.name) ? place : first;
  });
}

/** The owners in `held` that share no key with a rival. None, unless any two would be compared by the same key. */
export async function ownersApart(
  bench: Workbench,
  dataset: Dataset,
  sources: Source[],
  known: Known[],
): Promise<Set<number>> {
  const comparisons = known.map((columns) => compare(dataset, columns, columns));
  const key = comparisons[0]?.key ?? [];
  if (comparisons.some((own) => !own.canCompareAirports || own.key.join() !== key.join())) return new Set();
  const sharing = await bench.rows<{ owner: number }>(`
    with keyed as (select owner, [${writesOf(sources).join(', ')}][owner + 1] as write, ${hashed(key)} as key from held)
    select distinct owner from keyed where key in (select key from keyed group by key having min(write) < max(write))`);
  const apart = new Set(sources.keys());
  for (const { owner } of sharing) apart.delete(owner);
  return apart;
}
