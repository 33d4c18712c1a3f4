import { countOf, identifier } from '../../shared/sql.js';
import type { Sides } from './sides.js';

/** Counts that show how a later file stands to rows of the lake, once their equal rows are paired. */
export interface Evidence {
  oldRows: number;
  newRows: number;
  equal: number;
  /** Pairs that could be made of the other rows, by key. */
  contested: number;
  /** Of those, the pairs that could be made with equal marks. */
  contestedAlike: number;
  /** Rows whose key the other side has. */
  oldTouched: number;
  newTouched: number;
  /** Rows that repeat a key on their own side. */
  oldRepeats: number;
  newRepeats: number;
  sharedCells: number;
  /** Shared cells in which both sides have the same keys, equally often. */
  agreeingCells: number;
  agreeingRows: number;
  /** How many different sizes those cells have. */
  cellSizes: number;
  /** Of the rows that are filled in like the equal ones, the share with a twin on their own side. 0 where the key names a record. */
  twinShare: number;
  /** Contested keys whose figures do not have the same sum on both sides. */
  unequalTotals: number;
  /** Present only where airports cannot be compared. */
  routes?: RouteEvidence;
}

export interface RouteEvidence {
  /** Each side is the traffic of one airport. */
  isOneAirportEach: boolean;
  /** Some route by code has, on the days in common, nearly the very rows of some route by id. */
  hasTwinRoute: boolean;
}

export async function gatherEvidence(sides: Sides): Promise<Evidence> {
  const { sums, canCompareAirports, isIdentity, lacksId } = sides.comparison;
  const twinsMatter = !isIdentity || lacksId;
  const pairsLeft = `least(${countOf('not is_new and not is_paired')}, ${countOf('is_new and not is_paired')})`;
  const totalsDiffer = sums.map(
    (name) => `sum(${identifier(name)}) filter (is_new) <> sum(${identifier(name)}) filter (not is_new)`,
  );
  const counts = await sides.bench.row<Record<keyof Evidence, number | null>>(`
    with rows as materialized ${sides.all},
    keys as materialized (
      select cell, ${countOf('not is_new')} as old, ${countOf('is_new')} as new, ${countOf('is_new and is_paired')} as equal,
        ${pairsLeft} as contested
      from rows group by cell, key
    ),
    cells as (select sum(old) as size, bool_and(old = new) as agrees from keys group by cell having sum(old) > 0 and sum(new) > 0),
    contents as (
      select is_new, count(*) as n from rows
      where ${twinsMatter} and gaps in (select gaps from rows where is_paired) group by is_new, content
    )
    select * from (
      select sum(old) as oldRows, sum(new) as newRows, sum(equal) as equal, sum(contested) as contested,
        sum(old) filter (new > 0) as oldTouched, sum(new) filter (old > 0) as newTouched,
        sum(greatest(old - 1, 0)) as oldRepeats, sum(greatest(new - 1, 0)) as newRepeats
      from keys
    ), (
      select count(*) as sharedCells, count_if(agrees) as agreeingCells, sum(size) filter (agrees) as agreeingRows,
        count(distinct size) filter (agrees) as cellSizes
      from cells
    ),
    (select sum(pairs) as contestedAlike from (select ${pairsLeft} as pairs from rows where not is_paired group by key, marks)),
    (select max(share) as twinShare from (select sum(n) filter (n > 1) / sum(n) as share from contents group by is_new)),
    (select count(*) as unequalTotals from (
      select 1 from rows where not is_paired group by key having ${pairsLeft} > 0 and (${totalsDiffer.join(' or ') || 'true'})
    ))`);
  const evidence = Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, count ?? 0]));
  return {
    ...(evidence as Record<Exclude<keyof Evidence, 'routes'>, number>),
    routes: canCompareAirports ? undefined : await routeEvidence(sides),
  };
}

function routeEvidence({ bench, table }: Sides): Promise<RouteEvidence> {
  return bench.row<RouteEvidence>(`
    with shared as materialized (
      select is_new, route, content from ${table}
      where cell in (select cell from ${table} group by cell having count(distinct is_new) = 2)
    ),
    sizes as (select is_new, route, count(*) as size from shared group by all),
    contents as (select is_new, route, content, count(*) as n from shared group by all),
    routes as (select is_new, route, count(*) as n from ${table} group by all),
    airports as (select is_new, airport, sum(n) as n from (select is_new, n, unnest(list_distinct(route)) as airport from routes) group by all),
    one_each as (
      select count(distinct is_new) = 2 as holds from airports
      where n = (select sum(n) from routes where routes.is_new = airports.is_new)
    )
    select (select holds from one_each) as isOneAirportEach,
      exists (
        select 1 from (select * from contents join sizes using (is_new, route) where not is_new) as old
        join (select * from contents join sizes using (is_new, route) where is_new) as new using (content)
        group by old.route, new.route, old.size, new.size
        having sum(least(old.n, new.n)) >= greatest(3, 0.8 * old.size, 0.8 * new.size)
      ) as hasTwinRoute`);
}
