import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDbEngine } from '../../src/engines/duckdb-engine.js';
import { publishedNames } from '../../src/pipeline/publish.js';
import { allReports } from '../../src/reports/library.js';
import { isUpToDate } from '../../src/reports/publication.js';
import { UserError } from '../../src/shared/errors.js';
import { airlake } from '../support/cli.js';
import { filesUnder, newFolder } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';
import { flights, segments } from '../support/rows.js';
import { loadPublishedSample } from '../support/sample.js';

const lake = new TestLake();
const out = newFolder();
const pageText = (name: string) => readFileSync(join(out, `${name}.html`), 'utf8');
const cached = (name: string) =>
  filesUnder(join(lake.location, 'reports/cache')).filter((file) => file.startsWith(name));
const forget = (...names: string[]) => {
  for (const file of names.flatMap(cached)) rmSync(join(lake.location, 'reports/cache', file));
};

beforeAll(async () => {
  await loadPublishedSample(lake);
  expect((await lake.publish(out)).failed).toEqual([]);
});
afterEach(() => jest.restoreAllMocks());

/** With all else cached, only the queries of the parts that were forgotten are run, and fail. */
function publishFailing(...parts: string[]) {
  forget(...parts);
  const query = jest
    .spyOn(DuckDbEngine.prototype, 'query')
    .mockRejectedValue(new UserError('The query was cancelled: <cap> met.\nLINE 1: select'));
  return lake.publish(out).finally(() => query.mockRestore());
}

test('a publication writes only the names that it announces', () => {
  const written = filesUnder(join(lake.location, 'reports/latest'));
  expect(written).toEqual(
    expect.arrayContaining(['trip-finder.html', 'results/monthly-airport-report.xlsx']),
  );
  expect(publishedNames(allReports())).toEqual(expect.arrayContaining(written));
});

test('a failed report loses its old figures, is named on its page and in status, and is tried again', async () => {
  const before = filesUnder(out);
  const { failed } = await publishFailing('fleet.');
  expect(failed).toEqual([{ name: 'fleet', reason: 'The query was cancelled: <cap> met.' }]);
  expect(filesUnder(out)).toEqual(before.filter((name) => !name.startsWith('results/fleet.')));
  for (const name of ['fleet', 'index'])
    expect(pageText(name)).toContain('Could not publish fleet: The query was cancelled: &lt;cap&gt; met.');
  expect(pageText('trip')).not.toContain('Could not publish');
  expect((await airlake(['status', 'tables', '--lake', lake.location])).err).toContain(
    'Could not publish fleet: The query was cancelled',
  );

  const again = await lake.publish(out);
  expect([again.failed, again.published.filter(({ isFresh }) => isFresh).map(({ name }) => name)]).toEqual([
    [],
    ['fleet'],
  ]);
  expect([filesUnder(out), pageText('fleet').includes('Could not')]).toEqual([before, false]);
});

test('a chart, the trip finder and the quality checks fail alone, and come back', async () => {
  const { failed } = await publishFailing('busiest-airports@', 'network.', 'quality.');
  expect(failed).toMatchObject([
    { name: 'busiest-airports', isChart: true },
    { name: 'the trip finder' },
    { name: 'the quality checks' },
  ]);
  expect(pageText('busiest-airports')).toMatch(/Could not publish the chart of busiest-airports.*<table>/s);
  expect(pageText('busiest-airports')).not.toContain('.xlsx');
  expect(pageText('trip-finder')).toContain('Could not publish the trip finder');
  expect(pageText('index')).toContain('The checks failed');

  expect((await lake.publish(out)).failed).toEqual([]);
  expect(pageText('busiest-airports')).toContain('.xlsx');
  expect(pageText('index')).not.toMatch(/The checks failed|Could not publish/);
});

test('with one table unreadable, `run` publishes the rest and exits with 1, and `status` still answers', async () => {
  const damaged = await lakeWith({ 'flights.csv': flights({}), 't100.csv': segments({}) });
  await damaged.publish(newFolder());
  rmSync(join(damaged.location, 'reports/cache'), { recursive: true });
  for (const key of Object.values((await damaged.manifest()).tables.flights).flatMap(({ keys }) => keys))
    writeFileSync(join(damaged.location, key), 'not Parquet at all');
  const cwd = newFolder();
  expect(await airlake(['run', '--lake', damaged.location], { cwd })).toMatchObject({
    status: 1,
    err: expect.stringMatching(/Could not publish [^:]*, flights-per-month.*the next run tries again/s),
  });
  expect(filesUnder(cwd)).toContain('out/results/route-passengers.csv');
  expect(await airlake(['status', '--lake', damaged.location])).toMatchObject({
    status: 1,
    out: expect.stringMatching(/t100\.csv.*Data quality\nNot checked/s),
    err: expect.stringMatching(/Could not publish [^:]*flights-per-month/),
  });
});

test('a publication with failures answers only the request that it was made for', () => {
  const good = { revision: 3, writtenAt: 'then', failed: [] };
  const bad = { ...good, failed: [{ name: 'fleet', reason: 'cancelled' }] };
  expect([
    isUpToDate(good, 3, good),
    isUpToDate(good, 4, undefined),
    isUpToDate(bad, 3, bad),
    isUpToDate({ ...bad, writtenAt: 'now' }, 3, bad),
  ]).toEqual([true, false, false, true]);
});
