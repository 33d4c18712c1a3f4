import type { DerivedTable } from '../derive/derived-table.js';
import { numberInYear, parsePartition, UNPARTITIONED } from '../schema/period.js';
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
              isSliced(input) ? tables[input.name]?.[partition]?.inputs : versionOf(tables, input.name),
            ),
          ],
          async build(builder) {
            for (const input of read)
              await (isSliced(input) ? exposePartition(builder, input, partition) : builder.expose(input));
            await table.prepare?.run(builder.bench);
            return builder.write(query);
          },
        }),
      );
    },
  };
}

function partitionsOf({ period, from }: DerivedTable, tables: Tables): string[] {
  if (!period) return [UNPARTITIONED];
  const ofInputs = from
    .filter((input) => input.period === period)
    .flatMap(({ name }) => Object.entries(tables[name] ?? {}));
  return [...new Set(ofInputs.filter(([, { rows }]) => rows > 0).map(([partition]) => partition))];
}

/** Lets SQL read one period of a table by the table's name. */
async function exposePartition(builder: Builder, table: Table, partition: string): Promise<void> {
  const period = parsePartition(partition);
  const scan = await builder.scan(builder.tables[table.name]?.[partition]?.keys ?? [], table.columns);
  await builder.bench.run(
    `create or replace view ${table.name} as
    select *, ${period.year} as year, ${numberInYear(period)} as ${table.period} from (${scan})`,
  );
}
