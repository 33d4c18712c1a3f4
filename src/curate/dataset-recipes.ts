import { type Dataset, type Extract, tableOf } from '../datasets/dataset.js';
import { BTS_AIRPORTS } from '../derive/bts-airports.js';
import { type Month, overlap, parsePartition, UNPARTITIONED } from '../schema/period.js';
import { type Source, versionOf } from '../store/manifest.js';
import type { Builder, Built, PartitionPlan, Recipe } from './builder.js';
import { merge, type SourcePiece } from './merge.js';

/** Every report plans all months to see whether the lake is current, so a piece's month is parsed only once. */
interface DatedPiece {
  piece: SourcePiece;
  month: Month;
}

/** Oldest first. */
function piecesOf(sources: Source[], table: string): SourcePiece[] {
  return sources
    .toSorted((a, b) => a.sequence - b.sequence)
    .flatMap(({ id, pieces }) =>
      pieces.filter((piece) => piece.table === table).map((piece) => ({ ...piece, sourceId: id })),
    );
}

function asItIs({ keys, rows, sourceId }: SourcePiece): { copyOf: Built } {
  return { copyOf: { keys, rows, rowsBySource: { [sourceId]: rows } } };
}

/** The latest source is the table. */
export function lookUpRecipe(dataset: Dataset): Recipe {
  return {
    table: tableOf(dataset),
    plan: (sources) =>
      piecesOf(sources, dataset.table)
        .slice(-1)
        .map((piece) => ({ partition: UNPARTITIONED, inputs: piece.keys, ...asItIs(piece) })),
  };
}

/** A month is the rows of all its sources, less those that a later source supersedes. */
export function trafficRecipe(dataset: Dataset): Recipe {
  return {
    table: tableOf(dataset),
    plan(sources, tables) {
      const byYear = new Map<number, DatedPiece[]>();
      for (const piece of piecesOf(sources, dataset.table)) {
        const month = parsePartition(piece.partition);
        byYear.set(month.year, [...(byYear.get(month.year) ?? []), { piece, month }]);
      }
      const planFor = (partition: string, ofYear: DatedPiece[]): PartitionPlan => {
        const planned = parsePartition(partition);
        const pieces = ofYear.filter(({ month }) => overlap(month, planned)).map(({ piece }) => piece);
        const lookUp = pieces.some(({ hasAirportIds }) => hasAirportIds)
          ? versionOf(tables, BTS_AIRPORTS.name)
          : [];
        const [only] = pieces.length === 1 && lookUp.length === 0 ? pieces : [];
        return {
          partition,
          inputs: [pieces.map(({ keys }) => keys), lookUp],
          ...(only ? asItIs(only) : { build: (builder) => merge(builder, dataset, partition, pieces) }),
        };
      };
      return [...byYear.values()].flatMap((ofYear) =>
        [...new Set(ofYear.map(({ piece }) => piece.partition))].map((partition) =>
          planFor(partition, ofYear),
        ),
      );
    },
  };
}

export function extractRecipe({ table, combine }: Extract): Recipe {
  return {
    table,
    plan(sources) {
      const pieces = piecesOf(sources, table.name);
      if (pieces.length === 0) return [];
      const build = async (builder: Builder): Promise<Built> => {
        const scans = pieces.map(
          async ({ keys }, i) =>
            `select *, ${i} as sequence from (${await builder.scan(keys, table.columns)})`,
        );
        return builder.write(
          `with extracts as (${(await Promise.all(scans)).join(' union all ')}) ${combine}`,
        );
      };
      return [{ partition: UNPARTITIONED, inputs: [combine, pieces.map(({ keys }) => keys)], build }];
    },
  };
}
