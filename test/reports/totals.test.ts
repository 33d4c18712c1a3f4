import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { keysOf } from '../../src/store/manifest.js';
import { lines } from '../support/files.js';
import { lakeWith, sharedLakeWith, type TestLake } from '../support/lake.js';
import { flights } from '../support/rows.js';

let number = 0;
const NO_CAUSES = {
  CARRIER_DELAY: '',
  WEATHER_DELAY: '',
  NAS_DELAY: '',
  SECURITY_DELAY: '',
  LATE_AIRCRAFT_DELAY: '',
};
const flight = (FL_DATE: string, DEP_DELAY: unknown, ARR_DELAY: unknown, more = {}) => ({
  ...{ FL_DATE, DEP_DELAY, ARR_DELAY, DIVERTED: 0, OP_CARRIER_FL_NUM: ++number },
  ...NO_CAUSES,
  ...more,
});
const causes = (CARRIER_DELAY: number, NAS_DELAY: number) => ({
  ...{ CARRIER_DELAY, NAS_DELAY },
  ...{ WEATHER_DELAY: 0, SECURITY_DELAY: 0, LATE_AIRCRAFT_DELAY: 0 },
});

// 1 January and 1 April 2024 were Mondays, and 31 December 2023 a Sunday.
const ROWS = [
  flight('2023-12-31', 50, 60, { ...causes(60, 0), CRS_DEP_TIME: '2400' }),
  flight('2024-01-01', -2, 14),
  flight('2024-01-01', 10, 15, causes(5, 10)),
  flight('2024-01-02', 500, '', { CANCELLED: 1, CRS_DEP_TIME: '1759' }),
  flight('2024-01-02', 4, '', { DIVERTED: 1, DEST: 'CCC', CRS_DEP_TIME: '1700' }),
  flight('2024-04-01', 0, -9, { OP_UNIQUE_CARRIER: 'YY', ORIGIN: 'CCC' }),
  flight('2024-04-01', 30, 40, { OP_UNIQUE_CARRIER: 'YY', ...causes(10, 30) }),
];

let lake: TestLake;
beforeAll(async () => {
  lake = await sharedLakeWith({
    'f.csv': flights(...ROWS),
    'carriers.csv': lines('Code,Description', 'ZZ,Zed Air', 'YY,Wye Lines'),
  });
});

const counts = async (report: string, given: object, from = lake) =>
  (await from.answer(report, given)).map(({ key, flights }) => `${key}:${flights}`).join(' ');

describe('punctuality', () => {
  test('shares are of scheduled flights, and a cancelled flight is in no average', async () => {
    expect(await lake.answer('punctuality', { period: '2024-01' })).toEqual([
      {
        ...{ key: 'ZZ', name: 'Zed Air', flights: 4, on_time_pct: 25, cancelled_pct: 25, diverted_pct: 25 },
        ...{ avg_departure_delay_min: 4, avg_arrival_delay_min: 14.5 },
      },
    ]);
  });

  test.each([
    [{}, 'ZZ:5 YY:2'],
    [{ top: 1 }, 'ZZ:5'],
    [{ by: 'origin' }, 'AAA:6 CCC:1'],
    [{ by: 'dest', carrier: 'zz' }, 'BBB:4 CCC:1'],
    [{ by: 'route' }, 'AAA-BBB:5 AAA-CCC:1 CCC-BBB:1'],
    [{ by: 'month', top: 1 }, '2023-12:1 2024-01:4 2024-04:2'],
    [{ by: 'year', period: 'all' }, '2023:1 2024:6'],
    [{ by: 'all', period: '2024' }, 'all:6'],
    [{ by: 'all', period: '2024-q2' }, 'all:2'],
    [{ by: 'month', period: '2023-12..2024-Q1' }, '2023-12:1 2024-01:4'],
    [{ by: 'month', period: '2024-2..2025' }, '2024-04:2'],
    [{ from: 'aaa', to: 'BBB' }, 'ZZ:4 YY:1'],
    [{ from: 'AAA,CCC', to: 'any', carrier: 'YY' }, 'YY:2'],
  ])('%j', async (given, expected) => {
    expect(await counts('punctuality', given)).toBe(expected);
  });

  test('says which months the lake lacks, or which it has', async () => {
    expect((await lake.report('punctuality', { period: '2024-01..2024-05' })).notes).toEqual([
      'Of 2024-01..2024-05, the lake has no flights for 2024-02..2024-03, 2024-05.',
    ]);
    expect(await lake.report('punctuality', { period: '2022' })).toMatchObject({
      rows: [],
      notes: ['No rows: the lake has no flights for 2022. It has 2023-12..2024-01, 2024-04.'],
    });
  });

  test.each([
    ...['2024-13', '2024-Q5', '2024..2023', '2023..2024..2025', 'latest..2024', '24', "2024' --"].map(
      (period) => [{ period }, /--period takes 2008, 2008-Q1/],
    ),
    [{ by: 'hour' }, /--by takes carrier, origin/],
  ])('%j is wrong usage, with an example', async (given, message) => {
    await expect(lake.report('punctuality', given)).rejects.toMatchObject({
      name: 'UsageError',
      message: expect.stringMatching(message),
    });
  });
});

test('the best time to fly is by scheduled hour or weekday', async () => {
  expect(await counts('best-time-to-fly', { top: 1 })).toBe('00:1 09:4 17:2');
  expect(await lake.answer('best-time-to-fly', { by: 'weekday' })).toMatchObject([
    { key: '1', name: 'Monday', flights: 4, on_time_pct: 50, avg_arrival_delay_min: 15 },
    { key: '2', name: 'Tuesday', flights: 2, on_time_pct: 0, avg_arrival_delay_min: null },
    { key: '7', name: 'Sunday', flights: 1 },
  ]);
});

test('a late flight is split among its causes by their minutes', async () => {
  expect(await lake.answer('delay-causes', { by: 'all' })).toMatchObject([
    {
      ...{
        flights: 7,
        late_flights: 3,
        cancelled: 1,
        diverted: 1,
        delay_min: 115,
        weather_flights: 0,
        weather_min: 0,
      },
      ...{ carrier_flights: 1.58, carrier_min: 75, nas_flights: 1.42, nas_min: 40 },
    },
  ]);
});

describe('the older reports take the same filters', () => {
  test('flights-per-month', async () => {
    expect(
      (await lake.report('flights-per-month', { period: '2024', to: 'BBB', carrier: 'Zed' })).rows,
    ).toEqual([['2024-01', 3, 1]]);
  });

  test('carrier-punctuality, a month at a time', async () => {
    expect(await lake.answer('carrier-punctuality', { period: '2024', from: 'AAA' })).toMatchObject([
      { month: '2024-01', carrier_code: 'ZZ', flights: 4 },
      { month: '2024-04', carrier_code: 'YY', flights: 1, on_time_pct: 0 },
    ]);
  });

  test('but not two periods at once', async () => {
    await expect(lake.report('busiest-airports', { month: '2024-01', period: '2024' })).rejects.toThrow(
      'Give --month or --period, not both.',
    );
  });

  test("a carrier's flights per day are over all the days of the month, and its weather delays are known", async () => {
    const small = await lakeWith({
      f: flights(
        flight('2024-01-01', 0, 20, { ...causes(0, 0), WEATHER_DELAY: 20 }),
        flight('2024-01-02', 0, 0, { OP_UNIQUE_CARRIER: 'YY' }),
      ),
    });
    expect(await small.answer('busiest-airports', { carrier: 'YY', top: 1 })).toMatchObject([
      {
        flights: 1,
        flights_per_day: 0.5,
        weather_delays_per_day: 0,
        carrier_1_code: 'YY',
        carrier_2_code: null,
      },
    ]);
    expect(await small.answer('airport-days', { carrier: 'YY', top: 1 })).toMatchObject([
      { date: '2024-01-02', flights: 1, weather_delays: 0 },
    ]);
  });
});

test('what a month does not record is empty, never 0, and a part does not pass for the whole', async () => {
  const mixed = await lakeWith({
    'a.csv': flights(
      flight('2003-05-01', 0, 30),
      flight('2003-06-01', 0, 30, causes(30, 0)),
      flight('2003-06-02', 0, 20),
    ),
    'b.csv': flights({ FL_DATE: '2003-07-01' }),
  });
  expect(await mixed.answer('delay-causes', { by: 'month' })).toMatchObject([
    { late_flights: 1, delay_min: 30, carrier_min: null, carrier_flights: null },
    { late_flights: 2, delay_min: 50, carrier_min: 30, carrier_flights: 1, diverted: 0 },
    { flights: 1, late_flights: null, delay_min: null, carrier_min: null, diverted: null },
  ]);
  const both = await mixed.report('delay-causes', { period: '2003-05..2003-06' });
  expect(both.rows[0].slice(2, 9)).toEqual([3, 3, 0, 0, 80, null, null]);
  expect(both.notes).toEqual([expect.stringMatching(/^No causes are recorded for 2003-05, /)]);
  expect(await mixed.answer('punctuality')).toMatchObject([
    { flights: 4, on_time_pct: null, cancelled_pct: 0 },
  ]);
  expect((await mixed.report('punctuality', {})).notes).toContainEqual(
    expect.stringMatching(/^Not in b.csv: arrived_late/),
  );
});

test('latest is twelve months, and a carrier has the name that it had then', async () => {
  const years = await lakeWith({
    f: flights(...['2007-06-30', '2007-07-01', '2008-06-01'].map((day) => flight(day, 0, 0))),
    'history.csv': lines('Code,Description', 'ZZ,Old Zed (1990 - 2007)', 'ZZ,New Zed (2008 - )'),
  });
  expect(await counts('punctuality', { by: 'month' }, years)).toBe('2007-07:1 2008-06:1');
  expect(await years.answer('punctuality', { period: 2007, carrier: 'new zed' })).toMatchObject([
    { name: 'Old Zed', flights: 2 },
  ]);
  expect((await years.answer('carrier-punctuality', { month: 'all' })).map(({ carrier }) => carrier)).toEqual(
    ['Old Zed', 'Old Zed', 'New Zed'],
  );
});

describe('the totals', () => {
  const TOTALS = ['flight_totals', 'flight_time_totals', 'delay_cause_totals'];

  test('follow a revision and its removal, and only its month is built again', async () => {
    const changing = await lakeWith({ 'f.csv': flights(...ROWS) });
    const keys = async () => {
      const { tables } = await changing.manifest();
      return TOTALS.flatMap((table) => keysOf(tables, table));
    };
    const april = async () =>
      Promise.all(
        ['punctuality', 'best-time-to-fly', 'delay-causes'].map(async (report) => {
          const [row] = await changing.answer(report, { period: '2024-04' });
          return [row.flights, row.on_time_pct ?? row.late_flights];
        }),
      );
    const before = await keys();

    await changing.add({ 'revised.csv': flights(ROWS[5], { ...ROWS[6], ARR_DELAY: 1, ...NO_CAUSES }) });
    expect(await april()).toEqual([
      [2, 100],
      [2, 100],
      [2, 0],
    ]);
    const rebuilt = (await keys()).filter((key) => !before.includes(key));
    expect(rebuilt).toEqual(TOTALS.map((table) => expect.stringContaining(`${table}/year=2024/month=04`)));

    await changing.remove('revised.csv');
    expect(await april()).toEqual([
      [2, 50],
      [2, 50],
      [2, 1],
    ]);
    await changing.remove('f.csv');
    expect(await keys()).toEqual([]);
  });

  test('answer without the flights, and without the months that are not asked for', async () => {
    const bare = await lakeWith({ 'f.csv': flights(...ROWS) });
    const { tables } = await bare.manifest();
    // DuckDB takes a table's columns from its first file, which therefore stays.
    const unneeded = [
      ...keysOf(tables, 'flights').slice(1),
      ...TOTALS.map((table) => keysOf(tables, table)[2]),
    ];
    for (const key of unneeded) writeFileSync(join(bare.location, key), 'unreadable');
    expect(await counts('punctuality', { period: '2024-01' }, bare)).toBe('ZZ:4');
    expect(await counts('delay-causes', { period: '2024-01' }, bare)).toBe('ZZ:4');
    expect(await counts('best-time-to-fly', { period: '2024-01' }, bare)).toBe('09:2 17:2');
  });
});
