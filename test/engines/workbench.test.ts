import { readdirSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { Workbench } from '../../src/engines/workbench.js';
import { newFolder } from '../support/files.js';

const stateOf = (bench) =>
  bench.rows(`
    select name, value from duckdb_settings() where name <> 'temp_directory'
    union all select table_name, null from information_schema.tables
    union all select sequence_name, null from duckdb_sequences() order by all`);

test('a DuckDB that serves again has nothing left of its last work', async () => {
  const create = jest.spyOn(DuckDBInstance, 'create');
  jest.useFakeTimers({ advanceTimers: false, doNotFake: ['nextTick', 'setImmediate'] });
  const asNew = await Workbench.use(newFolder(), async (bench) => {
    const state = await stateOf(bench);
    await bench.run(`
      create table t as select 1; create view v as from t; create temp table u as from t; create sequence s;
      set disabled_optimizers = 'build_side_probe_side'; set perfect_ht_threshold = 0;
      set partitioned_write_flush_threshold = 5`);
    return state;
  });
  expect(await Workbench.use(newFolder(), stateOf)).toEqual(asNew);
  expect(create).toHaveBeenCalledTimes(1);
  jest.useRealTimers();
});

test('each piece of work spills to its own folder', async () => {
  for (const scratch of [newFolder(), newFolder()]) {
    await Workbench.use(scratch, async (bench) => {
      await bench.run(`set memory_limit = '16MB'; create table t as select hash(range) from range(3000000)`);
      expect(readdirSync(scratch)).toEqual(['spill']);
    });
  }
});
