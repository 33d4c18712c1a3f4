import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { Workbench } from '../../src/engines/workbench.js';
import { ManifestCatalog } from '../../src/store/catalog.js';
import { FolderStorage } from '../../src/store/folder-storage.js';
import { Lease } from '../../src/store/lease.js';
import { checkParquet } from '../../src/store/parquet-check.js';
import { airlake, withFaultAt } from '../support/cli.js';
import { file, filesUnder, newFolder } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';
import { flights } from '../support/rows.js';
import { THINNING } from '../support/thorough.js';

const OLD = flights({ DEP_DELAY: 1 });
const NEW = `${flights({ DEP_DELAY: 2 }, { FL_DATE: '2024-04-01', DEP_DELAY: 3 })}bad\n`;
const stateOf = async (lake) =>
  String(
    await lake.column(
      'select departure_delay_min from flights union all select sum(row_count) * 100 from traffic_months order by 1',
    ),
  );

/** What another tool sees. */
async function globbed(lake, select: string) {
  const connection = await (await DuckDBInstance.create()).connect();
  return (
    await connection.runAndReadAll(
      `select ${select} from '${lake.location}/curated/flights/**/*.parquet' order by all`,
    )
  ).getRowsJson();
}

test.each([
  ['kill', 'SIGKILL', /^$/],
  ['full', 1, /disk is full/],
  ['SIGINT', 'SIGINT', /^$/],
])(
  'a %s at any step leaves the old or the new state, and the next run finishes',
  async (fault, failure, message) => {
    const start = await lakeWith({ old: OLD });
    const path = file('new.csv', NEW);
    const states = new Set();
    // Most steps are alike, so each kind of fault strikes other ones.
    for (let step = 1 + ['kill', 'full', 'SIGINT'].indexOf(fault); ; step += 3 * THINNING) {
      const lake = new TestLake();
      cpSync(start.location, lake.location, { recursive: true });
      const { status, err } = await airlake(
        ['ingest', path, '--lake', lake.location],
        withFaultAt(fault, step),
      );
      states.add(await stateOf(lake));
      if (status === 0) {
        expect(step).toBeGreaterThan(8);
        break;
      }
      expect([status, err]).toEqual([failure, expect.stringMatching(message)]);
      const delays = await lake.column('select departure_delay_min from flights order by 1');
      expect((await globbed(lake, 'departure_delay_min')).flat()).toEqual(delays);
      if (fault === 'SIGINT')
        expect(filesUnder(lake.location).filter((name) => /^(locks|\.)/.test(name))).toEqual([]);
      await lake.ingest([path]);
      expect(await stateOf(lake)).toBe('2,3,200');
      expect(await globbed(lake, 'departure_delay_min')).toEqual([[2], [3]]);
      expect(await lake.rejects()).toHaveLength(1);
      expect(filesUnder(lake.location).filter((name) => /^(pending|locks|\.work)/.test(name))).toEqual([]);
      expect(filesUnder(join(lake.location, 'raw'))).toHaveLength(2);
    }
    expect([...states]).toEqual(['1,100', '2,3,200']);
  },
);

test('writers that start together all get their rows in', async () => {
  const lake = new TestLake();
  const runs = [1, 2, 3, 4].map((n) =>
    airlake(['ingest', file(`f${n}`, flights({ OP_CARRIER_FL_NUM: n })), '--lake', lake.location]),
  );
  expect((await Promise.all(runs)).map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  expect(await lake.column('select flight_number from flights order by 1')).toEqual(['1', '2', '3', '4']);
});

test('a reader whose files are replaced under it starts again on the new state', async () => {
  const lake = await lakeWith({ old: OLD });
  let attempts = 0;
  const rows = await lake.read(async ({ engine }) => {
    if (attempts++ === 0) await new TestLake(lake.location).add({ new: NEW });
    return (await (await engine.query('select sum(departure_delay_min) from flights')).batches.next()).value;
  });
  expect([attempts, rows]).toEqual([2, [[5]]]);
});

describe('the lease', () => {
  const leaseOf = (storage, owner, durationMs = 60_000) =>
    new Lease(storage, { owner, holder: owner }, durationMs, async () => false);

  test('keeps a second writer out until it is released', async () => {
    const storage = new FolderStorage(newFolder());
    const [first, second] = [leaseOf(storage, 'a'), leaseOf(storage, 'b')];
    expect(await first.tryToTake()).toBeUndefined();
    expect(await second.tryToTake()).toMatchObject({ holder: 'a' });
    await first.release();
    expect(await second.tryToTake()).toBeUndefined();
  });

  test('that has lapsed is taken over, and its holder finds out', async () => {
    const storage = new FolderStorage(newFolder());
    const stalled = leaseOf(storage, 'a', -1);
    await stalled.tryToTake();
    expect(await leaseOf(storage, 'b').tryToTake()).toBeUndefined();
    await expect(stalled.renew()).rejects.toThrow('took over');
  });

  test('is backed by the manifest, which takes only the next revision', async () => {
    const lake = await lakeWith({ old: OLD });
    await expect(
      new ManifestCatalog(new FolderStorage(lake.location)).publish(await lake.manifest()),
    ).rejects.toThrow('Another writer');
  });
});

test('other tools see exactly the table, with its year and month', async () => {
  const lake = await lakeWith({ old: OLD, new: NEW });
  expect(await globbed(lake, 'year::int, month::int, departure_delay_min')).toEqual([
    [2024, 3, 2],
    [2024, 4, 3],
  ]);
});

test("a user's own files in the lake's folder survive", async () => {
  const lake = await lakeWith({ old: OLD });
  const own = ['raw/mine.csv', 'curated/flights/notes.txt', 'rejected/todo.jsonl'].map((name) =>
    file(name, 'x', lake.location),
  );
  await lake.remove('old');
  expect(own.filter(existsSync)).toEqual(own);
});

test('a folder with pattern characters, or quotes can hold a lake, but not one named as a partition', async () => {
  expect(() => new TestLake(join(newFolder(), 'year=1999/lake'))).toThrow('partition');
  const lake = new TestLake(join(newFolder(), "a=b/it's [a] *lake?"));
  await lake.add({ old: OLD, new: NEW });
  expect((await lake.sql('select year, month from flights order by 2')).rows).toEqual([
    [2024, 3],
    [2024, 4],
  ]);
});

describe('the manifest', () => {
  const edited = async (change) => {
    const lake = await lakeWith({ old: OLD });
    const path = join(lake.location, 'manifest.json');
    change(path, JSON.parse(readFileSync(path, 'utf8')));
    return lake;
  };

  test.each([
    [
      'of a newer format',
      (path, manifest) => writeFileSync(path, JSON.stringify({ ...manifest, format: 99 })),
      /format version 99.*Upgrade/,
    ],
    ['that is damaged', (path) => writeFileSync(path, '{"form'), /damaged.*ingest .*raw into a new one/],
    ['that is missing', (path) => rmSync(path), /missing.*ingest .*raw into a new one/],
  ])('%s stops readers and writers, and nothing is touched', async (_, change, message) => {
    const lake = await edited(change);
    const before = filesUnder(lake.location);
    await expect(lake.sql('select 1')).rejects.toThrow(message);
    await expect(lake.add({ new: NEW })).rejects.toThrow(message);
    expect(filesUnder(lake.location)).toEqual(before);
  });

  test('that lacks a derived table is read all the same', async () => {
    const lake = await edited((path, manifest) =>
      writeFileSync(path, JSON.stringify({ ...manifest, tables: { flights: manifest.tables.flights } })),
    );
    expect(await lake.answer('busiest-airports')).toHaveLength(2);
  });
});

test('a Parquet file with a wrong type, or cut off, is caught before it is committed', async () => {
  const column = (type) => [{ name: 'n', type, description: '' }];
  const { path } = await Workbench.use(newFolder(), (bench) =>
    bench.writeParquet('select * from range(3) as t(n)', { columns: column('bigint') }),
  );
  expect(await checkParquet(path, { name: 't', columns: column('bigint') })).toBe(3);
  await expect(checkParquet(path, { name: 't', columns: column('integer') })).rejects.toThrow('n INT64');
  const cutOff = file('cut.parquet', readFileSync(path).subarray(0, -1));
  await expect(checkParquet(cutOff, { name: 't', columns: column('bigint') })).rejects.toThrow('not a whole');
});

describe('sql', () => {
  let lake: TestLake;
  beforeAll(async () => {
    lake = await lakeWith({ old: OLD });
  });

  test.each([
    'delete from flights',
    'drop view flights',
    'create table t as select 1',
    "copy flights to 'LAKE/curated/flights/x.parquet'",
    "explain analyze copy flights to 'LAKE/curated/flights/x.parquet'",
    "select 1; copy flights to 'LAKE/curated/x.csv'",
    "attach 'LAKE/curated/x.db'",
    "export database 'LAKE/curated/dump'",
    'set enable_external_access = true',
    "select * from read_text('LAKE/manifest.json')",
    "select * from enable_logging(storage = 'file', storage_path = 'LAKE/curated/log')",
    "with t as (from system.main.Enable_Logging(storage_path = 'LAKE/curated/log.csv')) select (select count(*) from t)",
    "from query('from enable_logging(storage_path = ''LAKE/curated/log'')')",
    "describe from enable_profiling(save_location = 'LAKE/curated/profile.json')",
    'pragma enable_logging',
    'from checkpoint()',
  ])('refuses %s', async (query) => {
    const before = filesUnder(lake.location);
    await expect(lake.sql(query.replace('LAKE', lake.location))).rejects.toThrow(/read-only/);
    expect(filesUnder(lake.location)).toEqual(before);
  });

  test.each([
    'show tables',
    'describe flights',
    'summarize flights',
    "pragma table_info('flights')",
    'from duckdb_columns()',
    'values (1)',
  ])('answers %s', async (query) => expect((await lake.sql(query)).rows).not.toEqual([]));

  test('fails rather than cut a result short', async () => {
    await expect(
      lake.sql("select if(n < 900000, n, error('late')) from range(1000000) as t(n)"),
    ).rejects.toThrow('late');
  });

  test("follows Athena's dialect", async () => {
    const { rows } = await lake.sql(`
      select 7 / 2, regexp_like('ab', 'b'), array_join(array['a', 'b'], '-'), cardinality(array[1]), element_at(array[5, 6], -1),
        date_format(timestamp '2024-03-01 02:03:04', '%M %i:%s'), day_of_week(date '2024-03-03'), round(great_circle_distance(0, 0, 0, 90))`);
    expect(rows).toEqual([[3, true, 'a-b', 1, 6, 'March 03:04', 7, 10008]]);
  });
});
