import type { DerivedTable } from '../derive/derived-table.js';
import {
  numberInYear,
  parsePartition,
  partitionOf,
  periodNumbered,
  UNPARTITIONED,
} from '../schema/period.js';
import type { Table } from '../schema/table.js';
import { fingerprint } from '../shared/fingerprint.js';
import { rowCount, type Tables, versionOf } from '../store/manifest.js';
import type { Builder, PartitionPlan, Recipe } from './builder.js';

export function derivedRecipe(table: DerivedTable): Recipe {
  const inputs = [...table.from, ...(table.helpedBy ?? [])];
  return {
    table,
    reads: inputs.map(({ name }) => name),
    plan(_, tables) {
      if (table.from.every(({ name }) => rowCount(tables, name) === 0)) return [];
      const query = typeof table.query === 'string' ? table.query : table.query(tables);
      const read = typeof table.query === 'string' ? inputs : [];
      const declaration = [
        table.columns.map(({ name, type }) => [name, type]),
        query,
        table.prepare?.revision,
      ];
      // Every report plans all months to see whether the lake is current, so the long declaration is hashed once.
      const declared = table.period ? fingerprint(declaration) : declaration;
      const isSliced = (input: Table): boolean => table.period !== undefined && input.period === table.period;

      return partitionsOf(table, tables).map(
        (partition): PartitionPlan => ({
          partition,
          inputs: [
            declared,
            read.map((input) =>
              isSliced(input)
                ? sliceVersion(table, tables[input.name], partition)
                : versionOf(tables, input.name),
            ),
          ],
          async build(builder) {
            for (const input of read)
              await (isSliced(input)
                ? exposePartitions(builder, input, partitionsRead(table, partition))
                : builder.expose(input));
            if (table.spillsOver)
              await builder.bench.run(
                `create or replace view this_period as select ${pathColumns(partition)}`,
              );
            await table.prepare?.run(builder.bench);
            return builder.write(query);
          },
        }),
      );
    },
  };
}

function partitionsOf({ period, from, spillsOver }: DerivedTable, tables: Tables): string[] {
  if (!period) return [UNPARTITIONED];
  const filled = from
    .filter((input) => input.period === period)
    .flatMap(({ name }) => Object.entries(tables[name] ?? {}))
    .flatMap(([partition, { rows }]) => (rows > 0 ? [partition] : []));
  return [...new Set([...filled, ...(spillsOver ? filled.map((partition) => shifted(partition, 1)) : [])])];
}

function shifted(partition: string, by: number): string {
  const period = parsePartition(partition);
  const { grain = 'month' } = period;
  const inYear = numberInYear({ ...period, month: 12 });
  const index = period.year * inYear + numberInYear(period) - 1 + by;
  return partitionOf(periodNumbered(Math.floor(index / inYear), (index % inYear) + 1, grain));
}

function partitionsRead({ spillsOver }: DerivedTable, partition: string): string[] {
  return spillsOver ? [shifted(partition, -1), partition] : [partition];
}

function sliceVersion(table: DerivedTable, input: Tables[string] | undefined, partition: string): unknown {
  const versions = partitionsRead(table, partition).map((read) => input?.[read]?.inputs);
  return table.spillsOver ? versions : versions[0];
}

function pathColumns(partition: string): string {
  const period = parsePartition(partition);
  return `${period.year} as year, ${numberInYear(period)} as ${period.grain ?? 'month'}`;
}

/** Lets SQL read some periods of a table by the table's name. */
async function exposePartitions(builder: Builder, table: Table, partitions: string[]): Promise<void> {
  const scans = partitions.map(async (partition) => {
    const scan = await builder.scan(builder.tables[table.name]?.[partition]?.keys ?? [], table.columns);
    return `select *, ${pathColumns(partition)} from (${scan})`;
  });
  await builder.bench.run(
    `create or replace view ${table.name} as ${(await Promise.all(scans)).join(' union all ')}`,
  );
}
