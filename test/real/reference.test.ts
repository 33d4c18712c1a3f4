import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesNeeded } from '../../src/reports/availability.js';
import { allReports } from '../../src/reports/library.js';
import { TripSearch } from '../../src/site/client/trip-search.js';
import { readNetwork } from '../../src/site/trip-finder-page.js';
import { airlake } from '../support/cli.js';
import { expectToMatchCase, optionsOf, realPath, withRealData } from '../support/expected.js';
import { filesUnder, newFolder } from '../support/files.js';
import { TestLake } from '../support/lake.js';
import { faultsIn, neighboursOf } from '../support/search.js';
import { expectFinderToAgree } from '../support/trips.js';

import { REFERENCE_LAKES } from './reference-lakes.js';

const [MAIN, ...OTHERS] = REFERENCE_LAKES;
const caseName = ({ report, params }) => `${report} ${optionsOf(params).join(' ')}`;

withRealData('the main job on real files of the network, traffic and flights', () => {
  const lake = new TestLake().shared();
  const out = newFolder();
  const run = () => airlake(['run', realPath('main'), '--out', out, '--lake', lake.location]);
  let answerable: number;

  beforeAll(async () => {
    const first = await run();
    const manifest = await lake.manifest();
    answerable = allReports().filter((report) => filesNeeded(manifest, report).length === 0).length;
    expect(first).toMatchObject({ status: 0, err: expect.stringContaining(`${answerable} reports run`) });
  });

  test('stores every row and rejects none', async () => {
    const sources = await lake.sources();
    expect(sources).toHaveLength(readdirSync(realPath('main')).length);
    expect(sources.filter(({ read, stored }) => read !== stored)).toEqual([]);
    const counts = ['flights', 'airports', 'routes', 'countries'].map(
      (table) => `(select count(*) from ${table})`,
    );
    expect((await lake.sql(`select ${counts}`)).rows).toEqual([[1_791_091, 7698, 67_663, 261]]);
  });

  for (const expected of MAIN.cases) {
    test(caseName(expected), async () => {
      const words = ['report', expected.report, ...optionsOf(expected.params), '--format', 'json'];
      const { out, status } = await airlake([...words, '--lake', lake.location]);
      expect(status).toBe(0);
      expectToMatchCase(JSON.parse(out), expected);
    });
  }

  test.each([
    ['trip', { from: 'NYC', to: 'Heathrow' }, { from: 'JFK', to: 'LHR' }],
    ['trip', { from: 'Portland, ME', to: 'Key West, Florida' }, { from: 'PWM', to: 'EYW' }],
    ['find-routes', { from: 'Schiphol', airline: 'lufth' }, { from: 'AMS', airline: 'Lufthansa' }],
    ['airports-in-country', { country: 'USA' }, { country: 'United States' }],
    ['active-airlines', { country: 'UK' }, { country: 'United Kingdom' }],
    ['punctuality', { from: 'Dallas', carrier: 'southwest' }, { from: 'DAL', carrier: 'WN' }],
    ['punctuality', { from: "O'Hare", to: 'la guardia', by: 'all' }, { from: 'ORD', to: 'LGA', by: 'all' }],
    ['traffic', { from: 'WAS', carrier: 'United Airlines' }, { from: 'DCA+IAD+BWI', carrier: 'UA' }],
  ])('%s %j is as %j', async (report, typed, exact) => {
    const rows = await lake.answer(report, exact);
    expect(rows.length).toBeGreaterThan(0);
    expect(await lake.answer(report, typed)).toEqual(rows);
  });

  test('a second run converts nothing and runs no report', async () => {
    const before = filesUnder(lake.location);
    const { err } = await run();
    expect(err).toContain('0 files loaded, 15 already there');
    expect(err).toContain(`0 reports run, ${answerable} unchanged`);
    expect(filesUnder(lake.location)).toEqual(before);
  });

  test('the closure equals a breadth-first search, for every seventh airport', async () => {
    const links = (
      await lake.sql(
        'select distinct origin_airport_id, dest_airport_id from network_routes where origin_airport_id <> dest_airport_id',
      )
    ).rows;
    const positions = new Map(
      (await lake.sql('select airport_id, latitude, longitude from airports')).rows.map(([id, ...at]) => [
        id,
        at,
      ]),
    );
    const neighbours = neighboursOf(links);
    const stored = new Map([...neighbours.keys()].filter((id) => id % 7 === 0).map((id) => [id, []]));
    for (const [origin, ...rest] of (await lake.sql('select * from connections where origin_id % 7 = 0'))
      .rows)
      stored.get(origin).push(rest);
    expect(stored.size).toBeGreaterThan(400);
    expect([...stored].flatMap(([origin, rows]) => faultsIn(rows, origin, neighbours, positions))).toEqual(
      [],
    );
  });

  test("the site's trip finder agrees with the reports", async () => {
    const search = new TripSearch(await lake.read(({ engine }) => readNetwork(engine)));
    const spread = search.places
      .filter((place, index) => index % 331 === 0 && place.routes > 0)
      .map(({ selector }) => selector);
    await expectFinderToAgree(lake, search, [
      'YPO',
      'IRP',
      'London',
      'Portland',
      'Goa',
      'GOA',
      'sao paulo',
      ...spread,
    ]);
  });

  test('the pages and their script are under 5 MB', () => {
    const pages = filesUnder(out).filter((name) => !name.startsWith('results'));
    expect(pages.reduce((sum, name) => sum + readFileSync(join(out, name)).length, 0)).toBeLessThan(5e6);
  });

  test('the flights take at most a sixth of their CSV, and with their UTC times a third', async () => {
    const [[own, all]] = (
      await lake.sql(`
        select sum(total_compressed_size) filter (where not regexp_like(path_in_schema, '_utc$')), sum(total_compressed_size)
        from parquet_metadata('${lake.location}/curated/flights/**/*.parquet')`)
    ).rows;
    const { bytes } = (await lake.manifest()).sources.find(({ dataset }) => dataset === 'on-time');
    expect(own).toBeLessThanOrEqual(bytes / 6);
    expect(all).toBeLessThanOrEqual(bytes / 3);
  });
});

withRealData('other real layouts', () => {
  for (const { inputs, cases } of OTHERS) {
    test(inputs.join(' + '), async () => {
      const lake = new TestLake();
      expect((await lake.ingest(inputs.map(realPath))).refused).toEqual([]);
      expect(await lake.rejects()).toEqual([]);
      for (const expected of cases)
        expectToMatchCase(await lake.answer(expected.report, expected.params), expected);
    });
  }

  test.each([
    ['L_AIRCRAFT_TYPE.csv', 'aircraft_types'],
    ['L_UNIQUE_CARRIERS.csv', 'carrier_names'],
    ['master-coordinate-2025.csv', 'bts_airport_versions'],
  ])('%s loads whole', async (name, table) => {
    const lake = new TestLake();
    await lake.ingest([realPath(`layouts/${name}`)]);
    const rows =
      readFileSync(realPath(`layouts/${name}`), 'utf8')
        .trim()
        .split('\n').length - 1;
    expect(await lake.sources()).toMatchObject([{ table, stored: rows }]);
  });

  test("Kaggle's October gets its codes from Master Coordinate", async () => {
    const lake = new TestLake();
    await lake.ingest([realPath('layouts/ontime-kaggle-2015.csv')]);
    const ids = 'select count(*) from flights where length(origin) = 5 or length(dest) = 5';
    expect(await lake.column(ids)).toEqual(
      await lake.column('select count(*) from flights where month = 10'),
    );
    await lake.ingest([realPath('main/T_MASTER_CORD.csv')]);
    expect(await lake.column(ids)).toEqual([0]);
  });

  test.each([
    ['Documentation.csv', /field list/],
    ['t100-market-2011.csv', /T-100 Market/],
    ['t100-no-measures.csv', /lacks passengers/],
  ])('%s is refused with its cause', async (name, cause) => {
    const { refused } = await new TestLake().ingest([realPath(`not-supported/${name}`)]);
    expect(refused).toEqual([{ name, cause: expect.stringMatching(cause) }]);
  });
});
