import { type Dataset, type Extract, tableOf } from '../datasets/dataset.js';
import { partsOfLatest } from '../datasets/parts.js';
import { hasUtcTimes } from '../datasets/utc-times.js';
import { zonesVersion } from '../engines/time-zones.js';
import { parsePartition, UNPARTITIONED, WHOLE_YEAR } from '../schema/period.js';
import type { Table } from '../schema/table.js';
import { groupedBy } from '../shared/collections.js';
import { identifier } from '../shared/sql.js';
import { inOrder, type Source, type Tables, versionOf } from '../store/manifest.js';
import type { Builder, Built, PartitionPlan, Recipe } from './builder.js';
import { stepsFor } from './completion.js';
import { asItIs, Merge, type SourcePiece } from './merge.js';

/** Raised when overlapping files are merged into other rows than before. */
const OVERLAP_REVISION = 2;

/** Oldest first. */
function piecesOf(sources: Source[], table: string): SourcePiece[] {
  return inOrder(sources).flatMap((source) =>
    source.pieces.filter((piece) => piece.table === table).map((piece) => ({ ...piece, source, steps: [] })),
  );
}

/** The pieces' rows one after another, each with the `sequence` of its piece. */
async function stacked(builder: Builder, pieces: SourcePiece[], { columns }: Table): Promise<string> {
  const scans = pieces.map(
    async ({ keys }, index) => `select *, ${index} as sequence from (${await builder.scan(keys, columns)})`,
  );
  return (await Promise.all(scans)).join(' union all ');
}

/** A look-up that came in parts still has one row a key. */
async function joinParts(builder: Builder, dataset: Dataset, parts: SourcePiece[]): Promise<Built> {
  await builder.bench.run(`
    create table parts as select * from (${await stacked(builder, parts, tableOf(dataset))})
    qualify sequence = max(sequence) over (partition by ${dataset.key.map(identifier).join(', ')})`);
  const counts = await builder.bench.rows<{ sequence: number; rows: number }>(
    'select sequence, count(*) as rows from parts group by sequence order by sequence',
  );
  return {
    ...(await builder.write('select * from parts order by sequence, rowid')),
    rowsBySource: Object.fromEntries(counts.map(({ sequence, rows }) => [parts[sequence]?.source.id, rows])),
  };
}

/** The latest source is the table. */
export function lookUpRecipe(dataset: Dataset): Recipe {
  return {
    table: tableOf(dataset),
    plan(sources) {
      const latest = partsOfLatest(inOrder(sources).filter((source) => source.dataset === dataset.name));
      return [...groupedBy(piecesOf(latest, dataset.table), ({ partition }) => partition)].map(
        ([partition, parts]) => {
          const [only] = parts.length === 1 ? parts : [];
          return {
            partition,
            inputs: parts.flatMap(({ keys }) => keys),
            ...(only ? { copyOf: asItIs(only) } : { build: (builder) => joinParts(builder, dataset, parts) }),
          };
        },
      );
    },
  };
}

/** Each partition's pieces, but all of a year's together if some rows have no month, as those may be any month's. */
function overlapping(pieces: SourcePiece[]): SourcePiece[][] {
  const periods = new Map(
    [...new Set(pieces.map(({ partition }) => partition))].map((name) => [name, parsePartition(name)]),
  );
  const undated = new Set(
    [...periods.values()].filter(({ month }) => month === WHOLE_YEAR).map(({ year }) => year),
  );
  const scopeOf = ({ partition }: SourcePiece): string | number => {
    const year = periods.get(partition)?.year ?? 0;
    return undated.has(year) ? year : partition;
  };
  return [...groupedBy(pieces, scopeOf).values()];
}

/** Room for a month of flights three times over. Two quarters of fares that are matched at once can take 3 GB. */
const MOST_ROWS_SIDE_BY_SIDE = 2_000_000;

function plansFor(dataset: Dataset, pieces: SourcePiece[], tables: Tables): PartitionPlan[] {
  const lookUps = pieces.flatMap(({ steps }) => steps.map((step) => [step, versionOf(tables, step.lookUp)]));
  const zones = hasUtcTimes(tableOf(dataset)) ? zonesVersion(tables) : undefined;
  const inputs = [pieces.map(({ keys }) => keys), lookUps, ...(zones === undefined ? [] : [zones])];
  const [only] = pieces.length === 1 && lookUps.length === 0 ? pieces : [];
  if (only && only.zones === zones) return [{ partition: only.partition, inputs, copyOf: asItIs(only) }];
  const merge = new Merge(dataset, pieces, zones);
  const isLarge = pieces.reduce((sum, { rows }) => sum + rows, 0) > MOST_ROWS_SIDE_BY_SIDE;
  return [...new Set(pieces.map(({ partition }) => partition))].map((partition) => ({
    partition,
    inputs: [...inputs, OVERLAP_REVISION],
    isLarge,
    build: (builder) => merge.build(builder, partition),
  }));
}

/** The records of all sources, each once, with what the loaded look-ups add to them. */
export function trafficRecipe(dataset: Dataset): Recipe {
  return {
    table: tableOf(dataset),
    plan(sources, tables) {
      const pieces = piecesOf(sources, dataset.table).map((piece) => ({
        ...piece,
        steps: stepsFor(dataset, piece.source, piece).filter(({ lookUp }) => lookUp in tables),
      }));
      return overlapping(pieces).flatMap((group) => plansFor(dataset, group, tables));
    },
  };
}

export function extractRecipe({ table, combine }: Extract): Recipe {
  return {
    table,
    plan(sources) {
      const pieces = piecesOf(sources, table.name);
      if (pieces.length === 0) return [];
      const build = async (builder: Builder): Promise<Built> =>
        builder.write(`with extracts as (${await stacked(builder, pieces, table)}) ${combine}`);
      return [{ partition: UNPARTITIONED, inputs: [combine, pieces.map(({ keys }) => keys)], build }];
    },
  };
}
