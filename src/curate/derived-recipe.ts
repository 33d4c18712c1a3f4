import type { DerivedTable } from '../derive/derived-table.js';
import { UNPARTITIONED } from '../schema/period.js';
import { rowCount, versionOf } from '../store/manifest.js';
import type { Recipe } from './builder.js';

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
      return [
        {
          partition: UNPARTITIONED,
          inputs: [declaration, read.map(({ name }) => versionOf(tables, name))],
          async build(builder) {
            for (const input of read) await builder.expose(input);
            await table.prepare?.run(builder.bench);
            return builder.write(query);
          },
        },
      ];
    },
  };
}
