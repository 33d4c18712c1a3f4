import { file, lines } from '../support/files.js';
import { lakeWith, sharedLakeWith, TestLake } from '../support/lake.js';
import { flights, masterCoordinate } from '../support/rows.js';
import { loadSample } from '../support/sample.js';

const sample = new TestLake().shared();
beforeAll(() => loadSample(sample));

const notesOf = async (lake: TestLake, report: string, given: object) =>
  (await lake.report(report, given)).notes.join(' ');
const distinct = (rows: object[], column: string) =>
  [...new Set(rows.map((row) => row[column]))].sort().join(' ');

describe('a place', () => {
  describe.each([
    ['find-routes', 'origin', {}],
    ['traffic', 'key', { by: 'origin' }],
  ])('in %s', (report, column, more) => {
    test.each([
      ['NYC', 'JFK LGA'],
      ['chi', 'MDW ORD'],
      ['New York City', 'JFK LGA'],
      ['Portland, ME', 'PWM'],
      ['portland maine', 'PWM'],
      ['Portland, Oregon, USA', 'PDX'],
      ['Heathrow', 'LHR'],
      ['la guardia airport', 'LGA'],
      ['ohare', 'ORD'],
      ['Kennedy', 'JFK'],
      ['Guarulhos', 'GRU'],
      ['Sao Paulo, BR', 'GRU'],
      ['KMSN', 'MSN'],
      ['MSN+MKE', 'MKE MSN'],
    ])('%s is %s', async (from, codes) => {
      expect(distinct(await sample.answer(report, { from, ...more }), column)).toBe(codes);
    });

    test.each([
      ['Portland, TX', /no airport.*"Portland, TX"/],
      ['International', /no airport.*"International"/],
      ['Texas', /not a state or country/],
      ['Chicgo', /Did you mean "Chicago/],
      ["x') or ('' = '", /no airport/],
    ])('%s is refused', async (from, message) => {
      await expect(sample.report(report, { from })).rejects.toThrow(message);
    });
  });

  test('is told from its namesake by its country or province', async () => {
    expect(distinct(await sample.answer('find-routes', { from: 'London, UK' }), 'origin')).toBe('LGW LHR');
    expect(distinct(await sample.answer('find-routes', { from: 'London, Ontario' }), 'origin')).toBe('YXU');
  });

  test('of several is the busiest, and a note names the others', async () => {
    expect(await notesOf(sample, 'traffic', { from: 'London' })).toMatch(
      /^Took London, United Kingdom \(LHR\) for "London"\./,
    );
    expect(await notesOf(sample, 'trip', { from: 'Portland, US' })).toMatch(
      /^Took Portland, OR \(PDX\) .* also mean Portland, ME \(PWM\)/,
    );
  });

  test('that must be one airport is the busiest of its city', async () => {
    expect(distinct(await sample.answer('airport-days', { airport: 'Chicago' }), 'airport_code')).toBe('ORD');
    expect(await sample.answer('nearest-airports', { near: 'Gatwick', top: 1 })).toMatchObject([
      { iata: 'LGW', km: 0 },
    ]);
  });

  test('reaches a report that looks it up without the shared step', async () => {
    const own = `/*\ntitle: T\nquestion: Q\nparameters: { from: place }\n*/\nwith params as (\n  select\n    'Madison' as "from"\n)
      select distinct code from places cross join params as p where name = lower(p."from")`;
    expect(await sample.answer(file('own.sql', own), { from: 'NYC' })).toEqual([{ code: 'JFK' }]);
  });
});

describe('with Master Coordinate', () => {
  let lake: TestLake;
  beforeAll(async () => {
    const airport = (AIRPORT_ID: number, AIRPORT: string, name: string, city: string, market: string) => ({
      ...{ AIRPORT_SEQ_ID: AIRPORT_ID * 100, AIRPORT_ID, AIRPORT, DISPLAY_AIRPORT_NAME: name },
      ...{
        DISPLAY_AIRPORT_CITY_NAME_FULL: `"${city}"`,
        DISPLAY_CITY_MARKET_NAME_FULL: `"${market}"`,
        CITY_MARKET_ID: 30000 + market.length,
      },
    });
    const bay = 'St. Elmo, MA (Metropolitan Area)';
    lake = await sharedLakeWith({
      m: masterCoordinate(
        airport(10001, 'ELM', 'Harbor International', 'St. Elmo, MA', bay),
        airport(10002, 'SUB', 'Green State', 'Suburb/Fort Dale, RI', bay),
        airport(10003, 'IDL', 'Strip', 'Harbor, AK', 'Harbor, AK'),
      ),
      f: flights({ ORIGIN: 'ELM' }, { ORIGIN: 'SUB' }, { ORIGIN: 'RAW', FL_DATE: '2020-01-01' }),
    });
  });

  test.each([
    ['Saint Elmo', 'ELM'],
    ['st elmo area', 'ELM SUB'],
    ['St. Elmo, MA (Metropolitan Area)', 'ELM SUB'],
    ['Ft. Dale, Rhode Island', 'SUB'],
    // The town of that name has no flights.
    ['Harbor', 'ELM'],
  ])('%s is %s', async (from, codes) => {
    expect(distinct(await lake.answer('punctuality', { from, by: 'origin' }), 'key')).toBe(codes);
  });

  test('a city names its wider market', async () => {
    expect(await notesOf(lake, 'punctuality', { from: 'St. Elmo' })).toMatch(
      /also mean the market St. Elmo, MA \(ELM\+SUB\)/,
    );
  });

  test.each(['IDL', 'RAW'])('%s is known, but has no flights in the period', async (from) => {
    expect(await notesOf(lake, 'punctuality', { from })).toMatch(
      new RegExp(`no flights from or to .*${from}.* in these months`),
    );
  });

  test('a wrong code among right ones is refused', async () => {
    await expect(lake.report('punctuality', { from: 'ELM+QQQ' })).rejects.toThrow('does not know QQQ');
  });
});

test.each([
  ['USA', 'ATL'],
  ['u.s.', 'ATL'],
  ['UK', 'LHR'],
  ['GBR', 'LHR'],
  ['Great Britain', 'LHR'],
  ['Ivory Coast', 'ABJ'],
  ['NA', 'WDH'],
])('the country %s', async (country, iata) => {
  expect((await sample.answer('airports-in-country', { country }))[0]).toMatchObject({ iata });
});

test('a state by its code', async () => {
  expect(distinct(await sample.answer('airports-in-state', { state: 'wi' }), 'iata')).toBe('MKE MSN');
  await expect(sample.report('airports-in-state', { state: 'XX' })).rejects.toThrow('no state "XX"');
});

describe('a carrier', () => {
  let lake: TestLake;
  beforeAll(async () => {
    const codes = ['AA', 'AA', 'MQ', 'DL', 'B6', 'PA (1)'];
    lake = await sharedLakeWith({
      f: flights(
        ...codes.map((OP_UNIQUE_CARRIER, OP_CARRIER_FL_NUM) => ({ OP_UNIQUE_CARRIER, OP_CARRIER_FL_NUM })),
      ),
      'carriers.csv': lines(
        ...[
          'Code,Description',
          'AA,American Airlines Inc.',
          'MQ,American Eagle Airlines Inc.',
          'DL,Delta Air Lines Inc.',
        ],
        ...['B6,JetBlue Airways', 'D9,Delta', 'PA (1),Pan American World Airways'],
      ),
    });
  });

  test.each([
    ['dl', 'DL'],
    // The carrier with just that name has no flights.
    ['Delta', 'DL'],
    ['delta airlines', 'DL'],
    ['jet blue', 'B6'],
    ['eagle', 'MQ'],
    ['Pan Am', 'PA (1)'],
    ['pa(1)', 'PA (1)'],
    ['American', 'AA'],
  ])('%s is %s', async (carrier, code) => {
    expect(distinct(await lake.answer('punctuality', { carrier }), 'key')).toBe(code);
  });

  test('of several is named in a note, and an unknown one is refused', async () => {
    expect(await notesOf(lake, 'punctuality', { carrier: 'american' })).toMatch(
      /\(AA\) for "american"\. It could also mean .*\(MQ\); .*\(PA \(1\)\)/,
    );
    await expect(lake.report('punctuality', { carrier: 'Dleta' })).rejects.toThrow(
      /no carrier "Dleta". Did you mean "Delta"/,
    );
    await expect(lake.report('punctuality', { carrier: 'air' })).rejects.toThrow('no carrier "air"');
  });

  test('an airline of the routes, by part of its name', async () => {
    expect(distinct(await sample.answer('find-routes', { airline: 'coral' }), 'airline_code')).toBe('X6');
  });
});

test('without a look-up, a name is refused with the file to load', async () => {
  const bare = await lakeWith({ f: flights({}) });
  await expect(bare.report('punctuality', { from: 'Chicago' })).rejects.toThrow('T_MASTER_CORD.csv');
  await expect(bare.report('punctuality', { carrier: 'Delta' })).rejects.toThrow('L_UNIQUE_CARRIERS.csv');
});
