// The pipeline's decisions, with a folder in place of S3. test/cloud runs the same steps on the rig.
import { copyFileSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { FILES_A_RUN, Pipeline } from '../../src/aws/pipeline.js';
import { SILENT } from '../../src/shared/observer.js';
import { ManifestCatalog } from '../../src/store/catalog.js';
import { FolderStorage } from '../../src/store/folder-storage.js';
import { Lease } from '../../src/store/lease.js';
import { file, newFolder } from '../support/files.js';
import { TestLake } from '../support/lake.js';
import { airports, flights } from '../support/rows.js';
import { IS_THOROUGH } from '../support/thorough.js';

function newBucket() {
  const root = newFolder();
  const storage = Object.assign(new FolderStorage(root), {
    download: async (key, path) => copyFileSync(storage.locationOf(key), path) ?? {},
  });
  const catalog = Object.assign(new ManifestCatalog(storage), { mirror: async () => undefined });
  const ended = new Set();
  let clock = 1e9;
  const pipelineOf = (owner) => {
    const lease = new Lease(storage, { owner, holder: owner }, 3_600_000, async (holder) =>
      ended.has(holder),
    );
    return new Pipeline(storage, catalog, lease, newFolder(), SILENT);
  };
  /** One execution, in which the conversion of the keys in `dying` never ends. */
  async function run(dying = []) {
    const pipeline = pipelineOf('run');
    const plan = await pipeline.plan();
    for (const raw of plan.files) if (!dying.includes(raw.key)) await pipeline.convert(raw);
    const commits = [];
    do commits.push(await pipeline.commit(plan.files));
    while (!commits.at(-1).isDone);
    return { plan, commits, startsAnother: await pipeline.finish(plan) };
  }
  const put = (key, text) => utimesSync(file(`raw/${key}`, text, root), ++clock, clock);
  /** As `aws s3 mv` does it: a copy, which is a new object, then a deletion. */
  function move(from, to) {
    const path = storage.locationOf(`raw/${from}`);
    put(to, readFileSync(path));
    rmSync(path);
  }
  const delays = () => new TestLake(root).column('select departure_delay_min from flights order by 1');
  return { storage, ended, pipelineOf, run, put, move, delays };
}

(IS_THOROUGH ? test : test.skip)(
  '500 files at once take five runs, each with a small state and short commits',
  async () => {
    const { put, run, delays } = newBucket();
    // Each month comes five times, since converting is slow and a run takes a known file like any other.
    const all = Array.from({ length: FILES_A_RUN }, (_, index) => index);
    for (let copy = 0; copy < 5; copy++)
      for (const index of all)
        put(
          `${copy}/${index}.csv`,
          flights({ FL_DATE: `${1980 + Math.floor(index / 12)}-${(index % 12) + 1}-01`, DEP_DELAY: index }),
        );
    const runs = [];
    do runs.push(await run());
    while (runs.at(-1).startsAnother);
    expect(runs.map(({ plan }) => [plan.files.length, plan.hasMore])).toEqual(
      [true, true, true, true, false].map((hasMore) => [FILES_A_RUN, hasMore]),
    );
    expect(runs[0].commits.map(({ outcome }) => outcome.loaded.length)).toEqual([48, 48, 4]);
    const longestKey = 1024;
    expect(JSON.stringify(runs[0].plan).length + FILES_A_RUN * longestKey).toBeLessThan(256 * 1024);
    expect(await delays()).toEqual(all);
  },
);

test('a conversion that dies holds up no other, starts no endless chain, and keeps its place in the order', async () => {
  const { put, run, delays } = newBucket();
  put('old.csv', flights({ DEP_DELAY: 1 }, { DEP_DELAY: 2, OP_CARRIER_FL_NUM: 2 }));
  put('new.csv', flights({ DEP_DELAY: 10 }));
  expect(await run(['raw/old.csv'])).toMatchObject({
    commits: [{ unconverted: ['raw/old.csv'] }],
    startsAnother: true,
  });
  expect(await run(['raw/old.csv'])).toMatchObject({ startsAnother: false });
  expect(await delays()).toEqual([10]);
  await run();
  expect(await delays()).toEqual([2, 10]);
});

test('a refusal is reported by one run only', async () => {
  const { put, run } = newBucket();
  put('notes.txt', 'hello');
  expect((await run()).commits[0].outcome.refused).toHaveLength(1);
  expect(await run()).toMatchObject({ plan: { files: [] }, commits: [{ outcome: { refused: [] } }] });
});

test('old versions stay for running queries, and go an hour later', async () => {
  const { put, run, storage } = newBucket();
  for (const DEP_DELAY of [1, 2]) {
    put('f.csv', flights({ DEP_DELAY }));
    await run();
  }
  expect(await storage.list('curated/flights/')).toHaveLength(2);
  const later = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 61 * 60_000);
  await run().finally(() => later.mockRestore());
  expect(await storage.list('curated/flights/')).toHaveLength(1);
});

test('of many runs that start at once exactly one works, and an aborted one blocks nobody', async () => {
  const { pipelineOf, ended } = newBucket();
  const names = Array.from({ length: 10 }, (_, index) => `run${index}`);
  const plans = await Promise.all(names.map((name) => pipelineOf(name).plan()));
  const working = names.filter((_, index) => !plans[index].isBusy);
  expect(working).toHaveLength(1);
  ended.add(working[0]);
  expect((await pipelineOf('next').plan()).isBusy).toBe(false);
  await expect(pipelineOf(working[0]).commit([])).rejects.toThrow('took over');
});

describe('a move within raw/ never takes rows out, and keeps the order', () => {
  async function revisedBucket() {
    const bucket = newBucket();
    bucket.put('old.csv', flights({ DEP_DELAY: 1 }, { DEP_DELAY: 2, OP_CARRIER_FL_NUM: 2 }));
    bucket.put('new.csv', flights({ DEP_DELAY: 10 }));
    await bucket.run();
    return bucket;
  }

  test('during a run', async () => {
    const { pipelineOf, move, run, delays, storage } = await revisedBucket();
    const pipeline = pipelineOf('run');
    const plan = await pipeline.plan();
    move('old.csv', 'archive/old.csv');
    await pipeline.commit(plan.files);
    expect(await delays()).toEqual([2, 10]);
    expect(await pipeline.finish(plan)).toBe(true);
    await run();
    expect(await delays()).toEqual([2, 10]);
    expect((await new TestLake(storage.root).sources()).map(({ file }) => file)).toEqual([
      'archive/old.csv',
      'new.csv',
    ]);
  });

  test('of more files than a run takes, one of them onto the key of another', async () => {
    const { put, move, run, delays } = await revisedBucket();
    for (let index = 0; index < FILES_A_RUN; index++) put(`notes/${index}.txt`, 'hello');
    move('new.csv', 'newer.csv');
    move('old.csv', 'new.csv');
    expect((await run()).startsAnother).toBe(true);
    expect(await delays()).toEqual([2, 10]);
    expect((await run()).startsAnother).toBe(false);
    expect(await delays()).toEqual([2, 10]);
  });

  test('yet a file that is never converted does not hold up a deletion', async () => {
    const { put, run, delays, storage } = await revisedBucket();
    put('huge.csv', 'hello');
    await storage.delete(['raw/new.csv']);
    await run(['raw/huge.csv']);
    expect(await delays()).toEqual([1, 2]);
  });
});

test('an overlap that cannot be settled is refused once, and the lake keeps what it had', async () => {
  const { put, run, delays } = newBucket();
  for (const delay of [1, 2])
    put(`${delay}.csv`, `FL_DATE,ORIGIN,DEST,DEP_DELAY\n2024-03-01,AAA,BBB,${delay}\n`);
  expect((await run()).commits[0].outcome.refused).toMatchObject([{ name: '2.csv' }]);
  expect(await run()).toMatchObject({ plan: { files: [] } });
  expect(await delays()).toEqual([1]);
});

test('a commit with more to build than its time allows goes on in the next step, and shows nothing until it is whole', async () => {
  const { put, run, pipelineOf, delays } = newBucket();
  put('earlier.csv', flights({ DEP_DELAY: 0, FL_DATE: '2024-01-01' }));
  await run();
  put('f.csv', flights({ DEP_DELAY: 1 }, { DEP_DELAY: 2, FL_DATE: '2024-04-01' }));
  const pipeline = pipelineOf('run');
  const { files } = await pipeline.plan();
  await pipeline.convert(files[0]);
  const now = Date.now();
  let steps = 0;
  for (let isDone = false; !isDone; steps++) {
    expect(await delays()).toEqual([0]);
    // The first look at the clock sets the deadline, and every later one is past it.
    const clock = jest
      .spyOn(Date, 'now')
      .mockReturnValueOnce(now)
      .mockReturnValue(now + 10 * 60_000);
    ({ isDone } = await pipeline.commit(files).finally(() => clock.mockRestore()));
  }
  expect(steps).toBeGreaterThan(2);
  expect(await delays()).toEqual([0, 1, 2]);
});

test("a Delta table's parts are refused, and other files beside it are not", async () => {
  const { put, run, delays } = newBucket();
  put('table/_delta_log/0.json', '{}');
  put('table/Year=2024/part-0.parquet', flights({ DEP_DELAY: 1 }));
  put('other/part-0.parquet', flights({ DEP_DELAY: 2 }));
  const { commits } = await run();
  expect(commits[0].outcome.refused).toMatchObject([{ cause: expect.stringContaining('Delta Lake') }]);
  expect(await delays()).toEqual([2]);
});

test('a small look-up may not be written over a large one, but may follow its deletion in the same run', async () => {
  const { storage, put, run } = newBucket();
  put('a.dat', airports(...Array.from({ length: 30 }, (_, index) => ({ iata: `A${10 + index}` }))));
  await run();
  put('a.dat', airports({ iata: 'BBB' }));
  expect((await run()).commits[0].outcome.refused).toMatchObject([
    { cause: expect.stringContaining('would replace the 30 rows') },
  ]);
  rmSync(storage.locationOf('raw/a.dat'));
  put('b.dat', airports({ iata: 'CCC', name: 'Another' }));
  expect((await run()).commits[0].outcome.refused).toEqual([]);
  expect(await new TestLake(storage.locationOf('')).column('select iata from airports')).toEqual(['CCC']);
});
