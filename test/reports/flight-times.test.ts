import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeResult } from '../../src/output/formats.js';
import { publishResults } from '../../src/pipeline/publish.js';
import { findReport } from '../../src/reports/library.js';
import { openReport } from '../../src/reports/run-report.js';
import { FolderStorage } from '../../src/store/folder-storage.js';
import { file, lines, newFolder } from '../support/files.js';
import { lakeWith, sharedLakeWith, type TestLake } from '../support/lake.js';
import { flights } from '../support/rows.js';
import { airportsIn } from '../support/zones.js';

const zones = { AAA: 'America/New_York', BBB: 'America/Chicago', CCC: 'America/Denver' };

/** Each takes 120 minutes, so AAA to BBB lands an hour later by the clock. */
function flight(number: number, words: string, DEP_DELAY: number | '', ARR_DELAY: number | '', more = {}) {
  const [day, ORIGIN, CRS_DEP_TIME, DEST, TAIL_NUM] = words.split(' ');
  const rest = {
    CRS_ELAPSED_TIME: 120,
    LATE_AIRCRAFT_DELAY: '',
    CANCELLED: Number(DEP_DELAY === ''),
    ...more,
  };
  return {
    FL_DATE: `2024-${day}`,
    OP_CARRIER_FL_NUM: number,
    ORIGIN,
    CRS_DEP_TIME,
    DEST,
    TAIL_NUM,
    DEP_DELAY,
    ARR_DELAY,
    ...rest,
  };
}

let lake: TestLake;
beforeAll(async () => {
  lake = await sharedLakeWith({
    'airports.dat': airportsIn(zones),
    'plane-data.csv': lines('tailnum,manufacturer,model,year', 'N1,ACME,A-1,2014'),
    'flights.csv': flights(
      // 50 minutes on the ground are 20 of slack, so 40 of the 45 are inherited.
      flight(1, '03-01 AAA 0900 BBB N1', 60, 60),
      flight(2, '03-01 BBB 1050 CCC N1', 50, 45, { LATE_AIRCRAFT_DELAY: 21 }),
      // A turn and a connection across midnight and the end of a month.
      flight(3, '03-31 AAA 2200 BBB N2', 0, 0),
      flight(4, '04-01 BBB 0200 CCC N2', 15, 14),
      // A connection that is missed, and one that is cancelled.
      flight(5, '04-02 AAA 0900 BBB N3', 30, 35),
      flight(6, '04-02 BBB 1040 CCC N4', 0, 0),
      flight(7, '04-02 BBB 1100 CCC N3', '', ''),
      // No connections: too short, too long, another carrier, and back home.
      flight(8, '04-02 BBB 1039 CCC N5', 0, 0),
      flight(9, '04-02 BBB 1301 CCC N6', 0, 0),
      flight(10, '04-02 BBB 1200 CCC N7', 0, 0, { OP_UNIQUE_CARRIER: 'YY' }),
      flight(11, '04-02 BBB 1200 AAA N8', 0, 0),
      flight(12, '04-03 AAA 0900 CCC N9', 0, 0),
      flight(13, '03-01 ZZZ 0100 AAA N9', 0, 0),
    ),
  });
});

test('knock-on-delays follows each aircraft', async () => {
  const { rows, notes } = await lake.report('knock-on-delays', { by: 'all' });
  // The late arrivals have 60 + 45 + 35 minutes.
  expect(rows).toEqual([['all', 'All', 13, 2, 100, 100, 28.57, 15]]);
  expect(notes).toContainEqual(expect.stringMatching(/such as from ZZZ, have no time in UTC/));
});

test('a turn belongs to its second flight, and needs both in the period', async () => {
  const [fromB] = await lake.answer('knock-on-delays', { by: 'all', from: 'BBB' });
  expect(fromB).toMatchObject({ flights: 8, turns: 2, knock_on_pct: 88.89 });
  const [april] = await lake.answer('knock-on-delays', { by: 'all', period: '2024-04' });
  expect(april).toMatchObject({ turns: 0, knock_on_pct: null });
});

test('reliable-trips counts the connections that could be booked, and those that worked', async () => {
  const trips = async (more = {}) =>
    (await lake.report('reliable-trips', { from: 'AAA', to: 'CCC', 'min-trips': 1, ...more })).rows.map(
      (row) => row.slice(0, 6),
    );
  const nonStop = ['ZZ', null, 1, 100, 100, 120];
  // Layovers of 50, 180, 40 and 60 minutes.
  expect(await trips()).toEqual([nonStop, ['ZZ', 'BBB', 4, 50, 25, 322.5]]);
  expect(await trips({ 'min-layover': 61 })).toEqual([['ZZ', 'BBB', 1, 100, 100, 420], nonStop]);
  expect(await trips({ period: '2024-04' })).toEqual([nonStop, ['ZZ', 'BBB', 2, 0, 0, 290]]);
  expect(await trips({ from: 'any', to: 'any' })).toContainEqual(['ZZ', 'BBB', 4, 50, 25, 322.5]);
  expect((await lake.report('reliable-trips', { from: 'AAA', to: 'CCC' })).notes).toContainEqual(
    expect.stringMatching(/more than 4 times/),
  );
});

test('flight-details is in order of real time, cut or not', async () => {
  const numbers = async (given) =>
    (await lake.answer('flight-details', given)).map((row) => Number(row.flight_number));
  const all = [1, 2, 3, 4, 5, 8, 6, 7, 10, 11, 9, 12, 13];
  expect(await numbers({ top: 'all' })).toEqual(all);
  for (const top of [1, 3, 13]) expect(await numbers({ top })).toEqual(all.slice(0, top));
  expect(await lake.answer('flight-details', { date: '2024-03-01', from: 'AAAville' })).toMatchObject([
    {
      departure_utc: '2024-03-01T15:00:00Z',
      origin_airport: 'AAA Field',
      aircraft_model: 'A-1',
      aircraft_age_years: 10,
      condition: 'no report',
    },
  ]);
  await expect(lake.report('flight-details', { date: '2024-02-30' })).rejects.toThrow(/a day such as/);
});

test("the first flight in real time may be of the next month's first day", async () => {
  const islands = await lakeWith({
    'airports.dat': airportsIn({ HNL: 'Pacific/Honolulu', GUM: 'Pacific/Guam' }),
    'flights.csv': flights(
      flight(1, '03-31 HNL 2300 GUM N1', 0, 0),
      flight(2, '04-01 GUM 0600 HNL N2', 0, 0),
      flight(3, '05-20 GUM 0600 HNL N2', 0, 0),
    ),
  });
  for (const top of [1, 2, 3, 4]) {
    const rows = await islands.answer('flight-details', { top });
    expect(rows.map((row) => row.flight_number)).toEqual(['2', '1', '3'].slice(0, top));
  }
});

test('a large report is handed on in batches, and fails before its first row', async () => {
  const own = (select: string) =>
    findReport(file('own.sql', `/*\ntitle: T\nquestion: Q\nlarge: true\n*/\n${select}`));
  const path = join(newFolder(), 'rows.csv');
  await lake.read(async (snapshot) => {
    const many = own(
      `select n, timestamp '2024-03-01 10:00:00' as at_utc from range(5000) as r(n) order by n desc`,
    );
    await writeResult(await openReport(snapshot, many, {}), 'csv', path);
    const failing = own(`select if(n < 300000, n, error('too far')) as n from range(400000) as r(n)`);
    await expect(openReport(snapshot, failing, {})).rejects.toThrow(/too far/);

    const huge = { ...own('select 1 as n from range(1000001)'), name: 'huge' };
    const publisher = {
      storage: new FolderStorage(newFolder()),
      scratch: newFolder(),
      observer: { note() {}, progress() {} },
    };
    expect((await publishResults(snapshot, publisher, [huge])).skipped).toEqual([
      { name: 'huge', reason: expect.stringMatching(/over 1,000,000 rows/) },
    ]);
  });
  const written = readFileSync(path, 'utf8').trim().split('\n');
  expect([written.length, written[1], written.at(-1)]).toEqual([
    5001,
    '4999,2024-03-01T10:00:00Z',
    '0,2024-03-01T10:00:00Z',
  ]);
});

test.each([
  [{}, false],
  [{ month: '2024-04' }, false],
  [{ period: '2024-04..2024-12' }, false],
  [{ period: '2024' }, true],
  [{ month: 'all' }, true],
])('a report that is large beyond one month is so for %j: %s', async (given, isLarge) => {
  const report = { ...findReport('busiest-airports'), large: 1 };
  const { parquet } = await lake.read((snapshot) => openReport(snapshot, report, given));
  expect(parquet !== undefined).toBe(isLarge);
});

test('a query that is still running when its lake is closed is stopped', async () => {
  let outcome: Promise<unknown>;
  await lake.read(async ({ engine }) => {
    outcome = engine
      .query('select count(*) from range(1000000000000) as r(n) where n % 7 = 9')
      .catch((error) => error);
    await engine.query('select 1');
  });
  expect(String(await outcome)).toMatch(/interrupt/i);
});
