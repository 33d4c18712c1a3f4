import { lakeWith, sharedLakeWith, type TestLake } from '../support/lake.js';
import { segments } from '../support/rows.js';

const row = (YEAR: number, MONTH: number, PASSENGERS: number, more = {}) => ({
  YEAR,
  MONTH,
  PASSENGERS,
  DEPARTURES_PERFORMED: 2,
  ...more,
});
const YY = { UNIQUE_CARRIER: 'YY' };

let lake: TestLake;
beforeAll(async () => {
  lake = await sharedLakeWith({
    't.csv': segments(
      ...[
        row(2023, 1, 80),
        row(2023, 2, 120),
        row(2023, 1, 50, { DEST: 'OLD' }),
        row(2023, 7, 70, { DEST: 'SUN' }),
      ],
      ...[
        row(2024, 1, 100),
        row(2024, 2, 150),
        row(2024, 2, 50, { ...YY, DEST: 'NEW', SEATS: 50, DISTANCE: 40 }),
      ],
      row(2024, 2, 0, { SEATS: 0, DEST: 'OLD' }),
      row(2024, 1, 0, { UNIQUE_CARRIER: 'CG', SEATS: 0 }),
    ),
  });
});

const picked = async (report: string, given: object, columns: string[], from = lake) =>
  (await from.answer(report, given)).map((found) => columns.map((column) => String(found[column])).join(' '));

describe('traffic', () => {
  test('weighs the load factor by distance, and counts no freighter among the seats per departure', async () => {
    expect(await lake.answer('traffic', { period: '2024', by: 'all' })).toEqual([
      {
        ...{
          key: 'all',
          name: 'All',
          departures: 10,
          seats: 450,
          passengers: 300,
          share_pct: 100,
          passenger_miles: 4500,
        },
        ...{ load_factor_pct: 75, seats_per_departure: 75, change_pct: 20 },
      },
    ]);
  });

  test.each([
    // July 2023 has no July 2024 to be compared with.
    [{ period: '2024' }, ['ZZ 250 83.33 0', 'YY 50 16.67 null']],
    [{ period: '2024', to: 'BBB' }, ['ZZ 250 100 25']],
    [{ period: '2023-07..2024-02', to: 'BBB' }, ['ZZ 250 100 null']],
    [
      { period: 'all', by: 'month', to: 'BBB', top: 1 },
      ['2023-01 80 17.78 null', '2023-02 120 26.67 null', '2024-01 100 22.22 25', '2024-02 150 33.33 25'],
    ],
    [{ period: 'all', by: 'year' }, ['2023 320 51.61 null', '2024 300 48.39 20']],
    [{ period: '2024-Q1', by: 'route', top: 1 }, ['AAA-BBB 250 83.33 25']],
  ])('%j', async (given, expected) => {
    expect(await picked('traffic', given, ['key', 'passengers', 'share_pct', 'change_pct'])).toEqual(
      expected,
    );
  });
});

describe('route-changes', () => {
  const COLUMNS = ['change', 'dest', 'passengers', 'passengers_before'];

  test.each([
    [{ period: '2024' }, ['new NEW 50 0', 'dropped OLD 0 50']],
    [{ period: '2024', since: '2023' }, ['dropped SUN 0 70', 'new NEW 50 0', 'dropped OLD 0 50']],
    [{ period: '2024', since: '2023', 'min-passengers': 51 }, ['dropped SUN 0 70']],
    [{ period: '2024-02', since: '2024-01', carrier: 'YY' }, ['new NEW 50 0']],
  ])('%j', async (given, expected) => {
    expect(await picked('route-changes', { 'min-passengers': 0, ...given }, COLUMNS)).toEqual(expected);
  });

  test.each([
    [
      { period: '2023' },
      /no segments for 2022-01..2022-12, the period to compare with .* It has 2023-01..2023-02, 2023-07, 2024/,
    ],
    [{ period: '2025', since: '2024' }, /no segments for 2025\. It has/],
  ])('%j calls no route new or dropped against nothing', async (given, note) => {
    expect(await lake.report('route-changes', { 'min-passengers': 0, ...given })).toMatchObject({
      rows: [],
      notes: [expect.stringMatching(note)],
    });
  });
});

test('a row for a quarter or a year counts only if the period covers all of it', async () => {
  const withoutMonths = (...rows: object[]) => segments(...rows).replace(/^([^,]*),[^,]*,/gm, '$1,');
  const coarse = await lakeWith({
    'year.csv': withoutMonths({ YEAR: 2021, PASSENGERS: 400 }),
    'quarters.csv': withoutMonths(
      ...[1, 2, 3, 4].map((QUARTER) => ({ YEAR: 2022, QUARTER, PASSENGERS: 50 * QUARTER })),
    ),
    'months.csv': segments(...[1, 2, 3].map((MONTH) => ({ YEAR: 2023, MONTH, PASSENGERS: 20 }))),
  });
  const found = (given: object) => picked('traffic', given, ['key', 'passengers', 'change_pct'], coarse);
  expect(await found({ period: 'all', by: 'year' })).toEqual(['2021 400 null', '2022 500 25', '2023 60 20']);
  expect(await found({ period: '2021-02..2022-08', by: 'month' })).toEqual([
    '2022-Q1 50 null',
    '2022-Q2 100 null',
  ]);
  expect(await found({ period: '2023-01..2023-02', by: 'all' })).toEqual(['all 40 null']);
  expect((await coarse.report('traffic', { period: '2021-Q1' })).notes).toContainEqual(
    expect.stringMatching(/for 2021 that give no month/),
  );
  expect(await picked('route-passengers', { year: 2021 }, ['passengers'], coarse)).toEqual(['400']);
});

describe('the market reports take the same filters', () => {
  test('a period in place of the year', async () => {
    expect(
      await picked('route-passengers', { period: '2023-02..2024-01', to: 'BBB' }, ['passengers']),
    ).toEqual(['220']);
    expect(await picked('airport-passengers', { carrier: 'YY' }, ['airport_code', 'passengers'])).toEqual([
      'AAA 50',
      'NEW 50',
    ]);
  });

  test("one carrier's share is still of all the passengers of its routes", async () => {
    const shared = await lakeWith({ t: segments({ PASSENGERS: 75 }, { ...YY, PASSENGERS: 25 }) });
    expect(
      await picked('carrier-route-share', { carrier: 'YY' }, ['carrier_code', 'avg_route_share'], shared),
    ).toEqual(['YY 25']);
  });
});
