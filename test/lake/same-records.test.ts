// Each case starts from known records and requires their true totals, or a refusal that leaves the lake whole.
import { join } from 'node:path';
import { airlake } from '../support/cli.js';
import { filesUnder, zipOf } from '../support/files.js';
import { lakeWith } from '../support/lake.js';
import { masterCoordinate, segments } from '../support/rows.js';
import { csvOf, knownFlights, knownSegments, sumOf, totalsOf } from '../support/truth.js';

const FLIGHTS = knownFlights();
const SEGMENTS = knownSegments();
const ALL = Object.keys(FLIGHTS[0]);
const COARSE = ['FL_DATE', 'CARRIER', 'TAIL_NUM', 'ORIGIN', 'DEST', 'DEP_TIME', 'ARR_DELAY'];
const FEW = ['FL_DATE', 'ORIGIN', 'DEST', 'ARR_DELAY'];
const without = (names, ...dropped) => names.filter((name) => !dropped.includes(name));
const [odd, even] = [1, 0].map((rest) => FLIGHTS.filter((_, index) => index % 2 === rest));
const later = (rows) => rows.map((row) => ({ ...row, ARR_DELAY: row.ARR_DELAY + 1000 }));

const flightTotals = async (lake) =>
  (await lake.sql('select count(*), sum(arrival_delay_min), count(carrier_code) from flights')).rows[0];
const trueTotals = (rows, withCarrier = rows.length) => [rows.length, sumOf(rows, 'ARR_DELAY'), withCarrier];

describe('flights count once', () => {
  const ofCarrier = FLIGHTS.filter(({ CARRIER }) => CARRIER === 'YY');
  const [fromA, fromB] = ['AAA', 'BBB'].map((code) => FLIGHTS.filter(({ ORIGIN }) => ORIGIN === code));
  const byId = (names) =>
    names.map((name) => (['ORIGIN', 'DEST'].includes(name) ? `${name}_AIRPORT_ID` : name));
  const noCarrier = ['FL_DATE', 'ORIGIN', 'DEST', 'CRS_DEP_TIME', 'DEP_TIME', 'ARR_DELAY'];
  test.each([
    [
      'two halves with no flight numbers',
      [
        [odd, COARSE],
        [even, COARSE],
      ],
      trueTotals(FLIGHTS),
    ],
    [
      'all, then a half',
      [
        [FLIGHTS, COARSE],
        [even, COARSE],
      ],
      trueTotals(FLIGHTS),
    ],
    [
      'two thirds each',
      [
        [FLIGHTS.slice(0, 200), COARSE],
        [FLIGHTS.slice(100), COARSE],
      ],
      trueTotals(FLIGHTS),
    ],
    [
      'parts with no carrier',
      [
        [odd, noCarrier],
        [even, noCarrier],
      ],
      trueTotals(FLIGHTS, 0),
    ],
    [
      "all, then one carrier's with few columns",
      [
        [FLIGHTS, ALL],
        [ofCarrier, FEW],
      ],
      trueTotals(FLIGHTS),
    ],
    [
      'few columns, then all',
      [
        [FLIGHTS, FEW],
        [FLIGHTS, ALL],
      ],
      trueTotals(FLIGHTS),
    ],
    [
      'one airport by code, another by id',
      [
        [fromA, COARSE],
        [fromB, byId(COARSE)],
      ],
      trueTotals([...fromA, ...fromB]),
    ],
    [
      'the same with few columns',
      [
        [fromA, FEW],
        [fromB, byId(FEW)],
      ],
      trueTotals([...fromA, ...fromB], 0),
    ],
    [
      'one airport by code, then by id',
      [
        [fromA, COARSE],
        [fromA, byId(COARSE)],
      ],
      trueTotals(fromA),
    ],
    [
      'a download repeated with one row more',
      [
        [FLIGHTS.slice(1), FEW],
        [FLIGHTS, FEW],
      ],
      trueTotals(FLIGHTS, 0),
    ],
    [
      'a revision of every row',
      [
        [FLIGHTS, ALL],
        [later(FLIGHTS), ALL],
      ],
      trueTotals(later(FLIGHTS)),
    ],
    [
      'the same with no flight numbers',
      [
        [FLIGHTS, COARSE],
        [later(FLIGHTS), COARSE],
      ],
      trueTotals(later(FLIGHTS)),
    ],
    [
      'the same with one row more',
      [
        [FLIGHTS.slice(1), FEW],
        [later(FLIGHTS), FEW],
      ],
      trueTotals(later(FLIGHTS), 0),
    ],
  ])('%s', async (_, [first, second], expected) => {
    const lake = await lakeWith({ first: csvOf(...first), second: csvOf(...second) });
    expect(await flightTotals(lake)).toEqual(expected);
    expect(sumOf(await lake.sources(), 'stored')).toBe(expected[0]);
  });
});

test('a later file with fewer columns blanks none, and what follows from its figures is worked out again', async () => {
  const lake = await lakeWith({ 'full.csv': csvOf(FLIGHTS, ALL) });
  const everything = 'select * from flights order by flight_date, carrier_code, flight_number, origin';
  const before = await lake.rows(everything);
  const key = ['FL_DATE', 'CARRIER', 'FL_NUM', 'ORIGIN', 'DEST'];
  expect((await lake.add({ 'few.csv': csvOf(FLIGHTS, [...key, 'DEP_TIME']) })).superseded).toMatchObject([
    { source: { name: 'full.csv' }, rows: FLIGHTS.length },
  ]);
  expect(await lake.rows(everything)).toEqual(before);
  await lake.add({ 'late.csv': csvOf([{ ...FLIGHTS[0], DEP_DELAY: 1400 }], [...key, 'DEP_DELAY']) });
  expect(
    await lake.rows('select tail_number, departure_day_offset from flights where departure_delay_min = 1400'),
  ).toEqual([{ tail_number: FLIGHTS[0].TAIL_NUM, departure_day_offset: 1 }]);
});

test('the parts of one Spark write add up, even with equal rows', async () => {
  const part = (number) => `part-0000${number}-0f8fad5b-d9cb-469f-a165-70867728950e-c000.csv`;
  const lake = await lakeWith({
    [part(0)]: csvOf(FLIGHTS.slice(0, 2), FEW),
    [part(1)]: csvOf(FLIGHTS.slice(1, 3), FEW),
  });
  expect(await lake.column('select count(*) from flights')).toEqual([4]);
});

test('equal rows count as often as the file that has most of them', async () => {
  const [a, b, c] = FLIGHTS.map((row, index) => ({
    ...row,
    ARR_DELAY: index,
    DEST: ['BBB', 'CCC', 'DDD'][index],
  }));
  const lake = await lakeWith({ first: csvOf([a, a, b], FEW), second: csvOf([a, a, a, c], FEW) });
  expect(await lake.column('select arrival_delay_min from flights order by 1')).toEqual([0, 0, 0, 1, 2]);
});

describe('where it cannot be known, the later file is refused until an option says', () => {
  const [one, other] = [1, 2].map((ARR_DELAY) => [{ ...FLIGHTS[0], ARR_DELAY }]);
  const KEY_ONLY = without(FEW, 'ARR_DELAY');
  const [first, rest] = [0, 1].map((side) => FLIGHTS.filter(({ DEP_TIME }) => DEP_TIME % 2 === side));
  test.each([
    ['another flight', [one, FEW], [other, FEW], 'match', 2],
    ['a revision', [one, FEW], [other, FEW], 'replace', 1],
    ['parts whose rows look alike', [first, KEY_ONLY], [rest, KEY_ONLY], 'add', FLIGHTS.length],
    [
      'columns that cannot be lined up',
      [FLIGHTS, [...KEY_ONLY, 'TAIL_NUM']],
      [FLIGHTS, FEW],
      'match',
      FLIGHTS.length,
    ],
  ])('%s', async (_, earlier, next, overlap, count) => {
    const lake = await lakeWith({ 'earlier.csv': csvOf(...earlier) });
    const before = await lake.manifest();
    const { refused } = await lake.add({ 'next.csv': csvOf(...next) });
    expect(refused).toEqual([
      { name: 'next.csv', cause: expect.stringMatching(new RegExp(`earlier.csv.*--overlap ${overlap}`)) },
    ]);
    expect(await lake.manifest()).toEqual(before);
    expect(filesUnder(join(lake.location, 'raw'))).toHaveLength(1);
    expect((await lake.add({ 'next.csv': csvOf(...next) }, { overlap })).refused).toEqual([]);
    expect(await lake.column('select count(*) from flights')).toEqual([count]);
  });

  test('and the other files of the same command are loaded', async () => {
    const lake = await lakeWith({ a: csvOf(one, FEW) });
    const outcome = await lake.add({
      b: csvOf(other, FEW),
      c: csvOf([{ ...one[0], FL_DATE: '2024-03-09' }], FEW),
    });
    expect(outcome).toMatchObject({ refused: [{ name: 'b' }], loaded: [{ source: { name: 'c' } }] });
  });

  test('as is the removal of the file that made it clear', async () => {
    const lake = await lakeWith({
      a: csvOf(one, FEW),
      both: csvOf([...one, ...other], FEW),
      b: csvOf(other, FEW),
    });
    await expect(lake.remove('both')).rejects.toThrow(/not removed, because without it b is unclear/);
    expect(await lake.column('select count(*) from flights')).toEqual([2]);
  });

  test('but a look-up that makes it unclear is loaded, with a warning that stays', async () => {
    const lake = await lakeWith({
      codes: csvOf(one, without(FEW, 'ARR_DELAY').concat('DEP_DELAY', 'ARR_DELAY')),
    });
    await lake.add({
      ids: csvOf(
        [...other, { ...other[0], FL_DATE: '2024-03-09' }],
        ['FL_DATE', 'ORIGIN_AIRPORT_ID', 'DEST_AIRPORT_ID', 'ARR_DELAY'],
      ),
    });
    const { ORIGIN, DEST, ORIGIN_AIRPORT_ID, DEST_AIRPORT_ID } = one[0];
    const { warnings } = await lake.add({
      cord: masterCoordinate(
        { AIRPORT_ID: ORIGIN_AIRPORT_ID, AIRPORT: ORIGIN },
        { AIRPORT_ID: DEST_AIRPORT_ID, AIRPORT: DEST },
      ),
    });
    expect(warnings).toEqual([expect.stringContaining('The totals with ids may be wrong')]);
    expect((await airlake(['status', '--lake', lake.location])).err).toContain(warnings[0]);
    expect((await airlake(['report', 'flights-per-month', '--lake', lake.location])).err).toContain(
      'not settled',
    );
  });
});

describe('T-100 traffic counts once', () => {
  const COLUMNS = Object.keys(SEGMENTS[0]);
  const december = SEGMENTS.filter(({ MONTH }) => MONTH === 12);
  const year = csvOf(SEGMENTS, without(COLUMNS, 'MONTH'));
  const totals = (rows, by) => csvOf(totalsOf(rows, by), [...by, 'PASSENGERS', 'SEATS']);
  const ROUTE = ['YEAR', 'MONTH', 'ORIGIN', 'DEST'];
  const passengers = async (lake, where = 'true') =>
    (await lake.column(`select sum(passengers) from segments where ${where}`))[0];
  const TRUE_TOTAL = sumOf(SEGMENTS, 'PASSENGERS');

  test.each([[false], [true]])('a year with no months, and December (reversed: %s)', async (isReversed) => {
    const files = Object.entries({ year, december: csvOf(december, COLUMNS) });
    const lake = await lakeWith(Object.fromEntries(isReversed ? files.toReversed() : files));
    expect([await passengers(lake), await passengers(lake, 'month = 12')]).toEqual([
      TRUE_TOTAL,
      sumOf(december, 'PASSENGERS'),
    ]);
    expect(sumOf(await lake.sources(), 'stored')).toBe(SEGMENTS.length);
    await lake.remove('december');
    expect(await passengers(lake, 'month = 0')).toBe(TRUE_TOTAL);
  });

  test.each([[ROUTE], [without(ROUTE, 'MONTH')]])(
    'totals by %s give way to the rows they are made of, in either order',
    async (by) => {
      const files = Object.entries({ rows: csvOf(SEGMENTS, COLUMNS), totals: totals(SEGMENTS, by) });
      for (const order of [files, files.toReversed()])
        expect(
          await passengers(
            await lakeWith(Object.fromEntries(order)),
            'carrier_code is not null and month > 0',
          ),
        ).toBe(TRUE_TOTAL);
    },
  );

  test('totals that are more than the loaded rows are refused, and can take their place', async () => {
    const lake = await lakeWith({ december: csvOf(december, COLUMNS) });
    const annual = { annual: totals(SEGMENTS, without(ROUTE, 'MONTH')) };
    expect((await lake.add(annual)).refused).toMatchObject([
      { cause: expect.stringMatching(/totals.*--overlap replace/) },
    ]);
    await lake.add(annual, { overlap: 'replace' });
    expect([await passengers(lake), await passengers(lake, 'month = 0')]).toEqual([TRUE_TOTAL, TRUE_TOTAL]);
  });

  test("a month downloaded again loses the rows that were withdrawn, but a file of the user's naming does not", async () => {
    const [first, again] = [december.slice(0, -1), december.slice(2)].map((rows) => csvOf(rows, COLUMNS));
    for (const [name, rows] of [
      ['t100-2024-12.zip', december.slice(2)],
      ['T.zip', december],
    ]) {
      const lake = await lakeWith({ [name]: await zipOf({ 'T.csv': first }) });
      await lake.add({ [name]: await zipOf({ 'T.csv': again }) });
      expect(await passengers(lake)).toBe(sumOf(rows, 'PASSENGERS'));
    }
  });

  test('a revision of every figure, with or without the whole key', async () => {
    const revised = SEGMENTS.map((row) => ({ ...row, PASSENGERS: row.PASSENGERS + 1 }));
    for (const columns of [COLUMNS, [...ROUTE, 'PASSENGERS', 'SEATS']])
      expect(
        await passengers(
          await lakeWith({ first: csvOf(SEGMENTS, columns), revised: csvOf(revised, columns) }),
        ),
      ).toBe(TRUE_TOTAL + SEGMENTS.length);
  });
});

describe('Master Coordinate, loaded before or after the traffic,', () => {
  const cord = masterCoordinate(
    { AIRPORT_ID: 90001, AIRPORT: 'OLD', AIRPORT_COUNTRY_CODE_ISO: 'US', AIRPORT_IS_LATEST: 0 },
    { AIRPORT_ID: 90001, AIRPORT: 'NEW', AIRPORT_COUNTRY_CODE_ISO: 'US' },
    { AIRPORT_ID: 90002, AIRPORT: 'BBB', AIRPORT_COUNTRY_CODE_ISO: 'US' },
    { AIRPORT_ID: 90003, AIRPORT: 'LHR', AIRPORT_COUNTRY_CODE_ISO: 'GB' },
  );

  test('gives the countries that a file lacks', async () => {
    const traffic = segments(
      { ORIGIN: 'BBB', DEST: 'LHR' },
      { ORIGIN: 'BBB', DEST: 'NEW' },
      { ORIGIN: 'BBB', DEST: 'XYZ' },
    );
    for (const lake of [await lakeWith({ cord, traffic }), await lakeWith({ traffic })]) {
      await lake.add({ cord });
      const destinations = async (scope) =>
        (await lake.answer('route-passengers', { scope })).map(({ dest }) => dest);
      expect([await destinations('domestic'), await destinations('international')]).toEqual([
        ['NEW', 'XYZ'],
        ['LHR'],
      ]);
    }
  });

  test('is asked for by a file with no countries', async () => {
    const lake = await lakeWith({ abroad: segments({ ORIGIN_COUNTRY: 'US', DEST_COUNTRY: 'GB', MONTH: 2 }) });
    const report = async () => (await airlake(['report', 'route-passengers', '--lake', lake.location])).err;
    expect(await report()).not.toContain('counts as domestic');
    expect((await lake.add({ traffic: segments({}) })).warnings).toEqual([
      expect.stringMatching(/^traffic: .*counts as domestic/),
    ]);
    expect(await report()).toContain('counts as domestic');
    await lake.add({ cord });
    expect(await report()).not.toContain('counts as domestic');
  });

  test('makes one airport of an id that changed its code', async () => {
    const ids = { ORIGIN_AIRPORT_ID: 90001, DEST_AIRPORT_ID: 90002 };
    const lake = await lakeWith({
      traffic: segments(
        { ...ids, ORIGIN: 'OLD', PASSENGERS: 60 },
        { ...ids, ORIGIN: 'NEW', MONTH: 2, PASSENGERS: 50 },
      ),
    });
    await lake.add({ cord });
    expect(await lake.answer('route-passengers')).toMatchObject([{ origin: 'NEW', passengers: 110 }]);
    await lake.remove('cord');
    expect(await lake.column('select origin from segments order by month')).toEqual(['OLD', 'NEW']);
  });
});
