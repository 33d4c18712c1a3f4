import { isAirportId } from '../datasets/common.js';
import { type Completion, type Dataset, tableOf } from '../datasets/dataset.js';
import { masterCoordinate } from '../datasets/master-coordinate.js';
import { BTS_AIRPORTS } from '../derive/bts-airports.js';
import { identifier, replacing } from '../shared/sql.js';
import type { Piece, Source } from '../store/manifest.js';

export type Step = Pick<Completion, 'lookUp' | 'set'>;

const VERSIONS = tableOf(masterCoordinate).name;

function forEachEnd({ airportCodes = {} }: Dataset, sql: (code: string, id: string) => string): Step['set'] {
  return Object.fromEntries(
    Object.entries(airportCodes).map(([code, id]) => [code, `coalesce((${sql(code, id)}), piece.${code})`]),
  );
}

function codesForIds(dataset: Dataset): Step {
  const set = forEachEnd(
    dataset,
    (code, id) =>
      `select airport_code from ${BTS_AIRPORTS.name} where airport_id = piece.${id} and ${isAirportId(`piece.${code}`)}`,
  );
  return { lookUp: BTS_AIRPORTS.name, set };
}

/** An airport is its id, so a code that it has given up becomes its current one, where the look-up says which that is. */
function currentCodes(dataset: Dataset): Step {
  const renamed = `
    select airport_id, min(airport_code) filter (is_latest) as current_code, list(airport_code) as codes
    from ${VERSIONS} group by airport_id
    having count(distinct airport_code) > 1 and count(distinct airport_code) filter (is_latest) = 1`;
  const set = forEachEnd(
    dataset,
    (code, id) =>
      `select current_code from (${renamed}) where airport_id = piece.${id} and list_contains(codes, piece.${code})`,
  );
  return { lookUp: VERSIONS, set };
}

/** What look-ups would add to one source's rows, in order. */
export function stepsFor(dataset: Dataset, { fields }: Source, { hasAirportIds }: Piece): Step[] {
  const hasIdColumns = Object.values(dataset.airportCodes ?? {}).some((id) => fields.includes(id));
  return [
    ...(hasAirportIds ? [codesForIds(dataset)] : []),
    ...(hasIdColumns ? [currentCodes(dataset)] : []),
    ...(dataset.completions ?? []).filter(({ lacking }) => lacking.some((name) => !fields.includes(name))),
  ];
}

export function completed(rows: string, steps: Step[]): string {
  return steps.reduce(
    (inner, { set }) => `select *${replacing(Object.entries(set))} from (${inner}) as piece`,
    rows,
  );
}

/** A query that has a row if the step would change one. */
export function changesBy(rows: string, { set }: Step): string {
  const differs = Object.entries(set).map(
    ([name, sql]) => `${sql} is distinct from piece.${identifier(name)}`,
  );
  return `select 1 from (${rows}) as piece where ${differs.join(' or ')} limit 1`;
}
