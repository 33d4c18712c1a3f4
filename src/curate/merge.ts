import { isAirportId } from '../datasets/common.js';
import { type Dataset, tableOf } from '../datasets/dataset.js';
import { BTS_AIRPORTS } from '../derive/bts-airports.js';
import { scanOf } from '../engines/workbench.js';
import { identifier } from '../shared/sql.js';
import type { Piece } from '../store/manifest.js';
import { withIdsResolved } from './airport-ids.js';
import type { Builder, Built } from './builder.js';

export interface SourcePiece extends Piece {
  sourceId: string;
}

interface Part {
  view: string;
  sourceId: string;
  /** The key columns, and the ids that can stand in for airport codes, for which it has values. */
  keyColumns: string[];
}

/** One partition from the pieces that overlap it, oldest first. A row is left out if a later piece has its key. */
export async function merge(
  builder: Builder,
  dataset: Dataset,
  partition: string,
  pieces: SourcePiece[],
): Promise<Built> {
  const { bench } = builder;
  const { columns } = tableOf(dataset);
  if (pieces.some(({ hasAirportIds }) => hasAirportIds)) await builder.expose(BTS_AIRPORTS);
  const parts: Part[] = [];
  for (const [index, { keys, hasAirportIds, sourceId }] of pieces.entries()) {
    const view = `piece_${index}`;
    const scan = await builder.scan(keys, columns);
    await bench.run(`create view ${view} as ${hasAirportIds ? withIdsResolved(dataset, scan) : scan}`);
    parts.push({ view, sourceId, keyColumns: await keyColumnsIn(builder, dataset, view) });
  }

  await bench.run(`create table merged as ${scanOf([], columns)}`);
  const rowsBySource: Built['rowsBySource'] = {};
  for (const [index, part] of parts.entries()) {
    if (pieces[index]?.partition !== partition) continue;
    const conditions = ['true', ...notSuperseded(dataset, part, parts.slice(index + 1))].join(' and ');
    rowsBySource[part.sourceId] = await bench.run(
      `insert into merged select * from ${part.view} as old where ${conditions}`,
    );
  }
  return { ...(await builder.write('select * from merged')), rowsBySource };
}

function notSuperseded(dataset: Dataset, part: Part, laterParts: Part[]): string[] {
  // A month may come in dozens of parts, so those that are compared alike share one join.
  const viewsByComparison = new Map<string, string[]>();
  for (const later of laterParts) {
    const isSame = sharedKey(dataset, part, later).map(
      (name) => `new.${name} is not distinct from old.${name}`,
    );
    const comparison = ['true', ...isSame].join(' and ');
    viewsByComparison.set(comparison, [
      ...(viewsByComparison.get(comparison) ?? []),
      `select * from ${later.view}`,
    ]);
  }
  return [...viewsByComparison].map(
    ([comparison, views]) =>
      `not exists (select 1 from (${views.join(' union all ')}) as new where ${comparison})`,
  );
}

async function keyColumnsIn(
  { bench }: Builder,
  { key, airportCodes = {} }: Dataset,
  view: string,
): Promise<string[]> {
  const tests = [...key, ...Object.values(airportCodes)].map((name) => {
    const column = identifier(name);
    const hasValue = name in airportCodes ? `not ${isAirportId(column)}` : `${column} is not null`;
    // A stray id among codes must not make the ids the thing to compare.
    return `${key.includes(name) ? 'bool_or' : 'bool_and'}(${hasValue}) as ${column}`;
  });
  const has = await bench.row<Record<string, boolean>>(`select ${tests.join(', ')} from ${view}`);
  return Object.keys(has).filter((name) => has[name]);
}

/** Airports are compared by id where both have one, because an airport's code can change. */
function sharedKey({ key, airportCodes = {} }: Dataset, first: Part, second: Part): string[] {
  const isShared = (name: string | undefined): name is string =>
    name !== undefined && first.keyColumns.includes(name) && second.keyColumns.includes(name);
  return key.flatMap((name) => [airportCodes[name], name].find(isShared) ?? []).map(identifier);
}
