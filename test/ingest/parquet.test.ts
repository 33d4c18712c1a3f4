import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Workbench } from '../../src/engines/workbench.js';
import { LIMITS } from '../../src/ingest/unpack/limits.js';
import { literal } from '../../src/shared/sql.js';
import { file, filesUnder, newFolder, zipOf } from '../support/files.js';
import { lakeWith, refusalOf, TestLake } from '../support/lake.js';
import { airports, flights } from '../support/rows.js';

const FLIGHT = `select date '2024-03-01' as "FL_DATE", 'AAA' as "ORIGIN", 'BBB' as "DEST"`;

async function written(query: string, options = '', path = join(newFolder(), 'out')) {
  await Workbench.use(newFolder(), (bench) =>
    bench.run(`copy (${query}) to ${literal(path)} (format parquet${options})`),
  );
  return path;
}

async function parquet(query: string) {
  return readFileSync(await written(query));
}

afterEach(() => jest.restoreAllMocks());

test("Parquet's types arrive as the values they are, and meet the same checks", async () => {
  const lake = await lakeWith({
    'x.bin': await parquet(`
      select day::timestamp_ns as "FlightDate", 'na'::blob as "Carrier", 12::double as "FlightNum", origin as "Origin",
        'BBB' as "Dest", clock::smallint as "DepTime", delay::float as "ArrDelay", 7::decimal(5, 2) as "Distance",
        true as "Cancelled", [1, 2] as nested, 5 as __index_level_0__
      from (values ('2024-03-01', 'AAA', 2400, 'nan'), ('2024-03-02', 'a, "b"', 905, '4')) as t(day, origin, clock, delay)`),
  });
  expect(await lake.rows('select * from flights')).toMatchObject([
    {
      flight_date: '2024-03-01',
      carrier_code: 'NA',
      flight_number: '12',
      departure_hhmm: 0,
      arrival_delay_min: null,
      distance_mi: 7,
      cancelled: true,
    },
  ]);
  expect(await lake.rejects()).toMatchObject([
    { line: 3, reason: expect.stringContaining('is not an airport code') },
  ]);
});

test.each([
  ['Kolkata', '2024-03-01 00:00:00+05:30', '2024-07-01 00:00:00+05:30'],
  ['London', '2024-03-01 00:00:00+00', '2024-07-01 00:00:00+01'],
  ['Honolulu', '2024-03-01 00:00:00-10', '2024-07-01 00:00:00-10'],
  ['UTC, with times of day', '2024-03-01 23:00:00+00', '2024-07-01 06:00:00+00'],
])('a date that was written as an instant in %s is that date', async (_, winter, summer) => {
  const query = `select unnest(['${winter}', '${summer}'])::timestamptz as "FL_DATE", 'AAA' as "ORIGIN", 'BBB' as "DEST"`;
  const lake = await lakeWith({ 'x.parquet': await parquet(query) });
  expect(await lake.column('select flight_date from flights order by 1')).toEqual([
    '2024-03-01',
    '2024-07-01',
  ]);
});

test('a fraction is not rounded', async () => {
  const lake = await lakeWith({
    'x.parquet': await parquet(`${FLIGHT}, unnest([1, 1.5])::double as "ARR_DELAY"`),
  });
  expect(await lake.sources()).toMatchObject([{ stored: 1, rejected: 1 }]);
});

test('look-ups load too, also from an archive and with numbered columns', async () => {
  const lake = await lakeWith({
    'x.zip': await zipOf({
      'c.parquet': await parquet(`select 'ZZ' as "Code", 'Zed Air, Inc.' as "Description"`),
      'n.parquet': await parquet(
        `select 'Testland' as "0", 'NA' as "1", 'WA' as "2", 9 as __index_level_0__`,
      ),
    }),
  });
  expect(
    await lake.column('select name from carrier_names union all select iso_code from countries'),
  ).toEqual(['Zed Air, Inc.', 'NA']);
});

test('a partitioned folder loads, and a part with no rows is passed over', async () => {
  const folder = await written(
    `select 2024 as year, unnest([1, 2]) as month, 9 as day, 'AAA' as origin, 'BBB' as dest`,
    ', partition_by (year, month)',
  );
  await written(`${FLIGHT} where false`, '', join(folder, 'empty.parquet'));
  const lake = new TestLake();
  expect(await lake.ingest([folder])).toMatchObject({ refused: [], ignored: [{ name: 'empty.parquet' }] });
  expect(await lake.column('select flight_date from flights order by 1')).toEqual([
    '2024-01-09',
    '2024-02-09',
  ]);
});

test('a file that is cut off, or that unpacks to too much, is refused', async () => {
  const whole = await parquet(`${FLIGHT} from range(1000)`);
  expect(await refusalOf('x.parquet', whole.subarray(0, -20))).toMatch(
    /Parquet file that is damaged or cut off/,
  );
  jest.replaceProperty(LIMITS, 'unpackedBytes', 5000);
  expect(await refusalOf('x.parquet', whole)).toMatch(/unpacks to more than 5 kB/);
});

describe("airlake's own Parquet is not loaded by accident", () => {
  let curated: string;
  beforeAll(async () => {
    curated = join(
      (await lakeWith({ 'f.csv': flights({}), 'a.dat': airports({ iata: 'AAA' }) })).location,
      'curated',
    );
  });

  test.each([
    ['its folder', () => [curated]],
    ['the folder of a table', () => [join(curated, 'flights')]],
    ["a shell's pattern", () => filesUnder(curated).map((name) => join(curated, name))],
  ])('%s', async (_, paths) => {
    const { loaded, refused, ignored } = await new TestLake().ingest(paths());
    expect([loaded, refused]).toEqual([[], []]);
    expect(ignored).toContainEqual({
      name: expect.stringContaining('month=03'),
      reason: expect.stringContaining('table flights'),
    });
  });

  test('a copy of a table that is named loads', async () => {
    const [name] = filesUnder(curated).filter((path) => path.startsWith('flights'));
    const lake = await lakeWith({ 'flights.parquet': readFileSync(join(curated, name)) });
    expect(await lake.column('select flight_date from flights')).toEqual(['2024-03-01']);
  });

  test.each([
    [`select date '2024-03-01' as flight_date, 'AAA' as origin, 'BBB' as dest`],
    [`select 'AAA' as origin, 5 as n`],
  ])('a saved query: %s', async (query) => {
    const folder = newFolder();
    await written(query, ', compression zstd', join(folder, 'q.parquet'));
    file('f.csv', flights({}), folder);
    expect(await new TestLake().ingest([folder])).toMatchObject({
      loaded: [{}],
      refused: [],
      ignored: [{ name: 'q.parquet' }],
    });
  });
});
