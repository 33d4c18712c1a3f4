// The fixture was written by format 1: a revision, an archive with a removed member, a file that needed
// --date-order, and two halves of a day of which that release kept only the second.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { airlake, withFaultAt } from '../support/cli.js';
import { contentsOf, file, filesUnder, newFolder, zipOf } from '../support/files.js';
import { TestLake } from '../support/lake.js';
import { flights } from '../support/rows.js';
import { IS_THOROUGH } from '../support/thorough.js';

function oldLake() {
  const lake = new TestLake();
  cpSync(join(__dirname, '../fixtures/lake-format-1-history'), lake.location, { recursive: true });
  return lake;
}

const stateOf = async (lake) =>
  (await lake.sql('select departure_delay_min, wheels_off_hhmm from flights order by 1')).rows;
const OLD = [2, 10, 20, 21, 30, 51].map((delay) => [delay, null]);
const NEW = [
  [2, 912],
  [10, 921],
  [20, 930],
  [21, null],
  [30, 940],
  [50, null],
  [51, null],
];

test('an older lake is read as it is, with a note, and reading writes nothing', async () => {
  const lake = oldLake();
  const before = contentsOf(lake.location);
  const run = (...words) => airlake([...words, '--lake', lake.location]);
  expect(await stateOf(lake)).toEqual(OLD);
  expect((await run('sql', 'select max(wheels_on_hhmm) from flights')).err).toMatch(
    /no wheels_on_hhmm until you run `airlake upgrade`/,
  );
  expect((await run('sql', 'select count(*) from flights')).err).toBe('');
  expect((await run('status')).err).toMatch(
    /`airlake upgrade` would read 6 files again, filling .*wheels_off_hhmm/,
  );
  expect(await lake.answer('punctuality', { by: 'all', period: 'all' })).toMatchObject([{ flights: 6 }]);
  expect(contentsOf(lake.location)).toEqual(before);
});

test("an upgrade keeps each file's options, order and removals, and fills the new columns", async () => {
  const lake = oldLake();
  const order = async () => (await lake.sources()).map(({ id, file }) => [id, file]);
  const before = await order();
  const { status, err } = await airlake(['upgrade', '--lake', lake.location]);
  expect([status, err]).toEqual([0, expect.stringContaining('Read day-first.csv again: 2 rows stored')]);
  expect(await stateOf(lake)).toEqual(NEW);
  expect(await order()).toEqual(before);
  expect(
    await lake.rows(
      'select marketing_carrier_code, wheels_on_hhmm, diverted_to, diverted_reached_dest from flights where diverted',
    ),
  ).toEqual([
    { marketing_carrier_code: 'YY', wheels_on_hhmm: 0, diverted_to: 'CCC', diverted_reached_dest: true },
  ]);
  expect(await lake.manifest()).toMatchObject({ format: 2 });
  expect((await airlake(['status', '--lake', lake.location])).err).toBe('');
  const upgraded = contentsOf(lake.location);
  expect((await airlake(['upgrade', '--lake', lake.location])).err).toBe('The lake is up to date.\n');
  expect(contentsOf(lake.location)).toEqual(upgraded);
});

test('a killed upgrade leaves the old or the new, and the next one finishes', async () => {
  const states = new Set();
  for (let step = 2; ; step += IS_THOROUGH ? 13 : 39) {
    const lake = oldLake();
    const { status } = await airlake(['upgrade', '--lake', lake.location], withFaultAt('kill', step));
    states.add(JSON.stringify(await stateOf(lake)));
    if (status === 0) break;
    await lake.upgrade();
    expect(await stateOf(lake)).toEqual(NEW);
  }
  expect([...states]).toEqual([OLD, NEW].map((state) => JSON.stringify(state)));
});

test('new files go into an older lake beside the old ones', async () => {
  const lake = oldLake();
  await lake.add({
    'august.csv': flights({ FL_DATE: '2024-08-01', DEP_DELAY: 60, WHEELS_OFF: '0959' }),
    'may.csv': flights({ FL_DATE: '2024-05-02', DEP_DELAY: 31, WHEELS_OFF: '0958' }),
  });
  expect((await stateOf(lake)).filter(([delay]) => delay >= 30)).toEqual([
    [30, null],
    [31, 958],
    [50, null],
    [51, null],
    [60, 959],
  ]);
});

test('a source whose kept file is missing or unreadable keeps its rows', async () => {
  const lake = oldLake();
  const kept = (name) =>
    join(
      lake.location,
      filesUnder(lake.location).find((key) => key.endsWith(name)),
    );
  const [missing, text] = [kept('z-first.csv'), readFileSync(kept('z-first.csv'))];
  rmSync(missing);
  writeFileSync(kept('both.zip'), '');
  const { refused } = await lake.upgrade();
  expect(refused.map(({ name }) => name)).toEqual(['z-first.csv', 'both.zip:kept.csv']);
  expect(await stateOf(lake)).toEqual(
    NEW.map(([delay, wheels]) => [delay, [2, 30].includes(delay) ? null : wheels]),
  );
  writeFileSync(missing, text);
  expect((await lake.upgrade()).refused).toEqual([]);
  expect((await stateOf(lake))[0]).toEqual([2, 912]);
});

describe('a folder with nothing but raw/', () => {
  function restored(lake) {
    const copy = new TestLake();
    cpSync(join(lake.location, 'raw'), join(copy.location, 'raw'), { recursive: true });
    return copy;
  }

  test('is left alone by every other command, which names the one that rebuilds it', async () => {
    const lake = restored(oldLake());
    const before = contentsOf(lake.location);
    for (const words of [
      ['run', '--out', newFolder()],
      ['ingest', file('f.csv', flights({}))],
      ['status'],
      ['remove', 'kept.csv'],
    ]) {
      const { status, err } = await airlake([...words, '--lake', lake.location]);
      expect([status, err]).toEqual([1, expect.stringContaining(`airlake upgrade --lake ${lake.location}`)]);
    }
    expect(contentsOf(lake.location)).toEqual(before);
  });

  test('is rebuilt with its options, order, names and removals', async () => {
    const original = oldLake();
    await original.upgrade();
    const lake = restored(original);
    const before = contentsOf(join(lake.location, 'raw'));
    expect((await lake.upgrade()).refused).toEqual([]);
    expect(await stateOf(lake)).toEqual(NEW);
    expect(await lake.sources()).toEqual(await original.sources());
    expect(contentsOf(join(lake.location, 'raw'))).toEqual(before);
  });

  test('keeps a file that it cannot load', async () => {
    const lake = restored(oldLake());
    expect((await lake.upgrade()).refused).toMatchObject([
      { name: 'day-first.csv', cause: expect.stringContaining('--date-order') },
    ]);
    await lake.add({ 'more.zip': await zipOf({ 'f.csv': flights({ FL_DATE: '2024-09-01' }) }) });
    await lake.remove('more.zip');
    expect(filesUnder(lake.location).filter((key) => key.endsWith('day-first.csv'))).toHaveLength(1);
    expect((await airlake(['status', '--lake', lake.location])).err).toContain(
      '1 kept file that the lake does not list',
    );
  });
});

test('a mistyped folder is not made into a lake', async () => {
  const folder = newFolder();
  await expect(new TestLake(join(folder, 'lkae')).upgrade()).rejects.toThrow('There is no lake');
  expect(filesUnder(folder)).toEqual([]);
});
