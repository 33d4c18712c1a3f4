import { lines } from '../support/files.js';
import { lakeWith, refusalOf } from '../support/lake.js';
import { flights, segments } from '../support/rows.js';

const AIRPORT = {
  IATA: 'AAA',
  AIRPORT: 'A Field',
  CITY: 'Aton',
  STATE: 'KS',
  COUNTRY: 'USA',
  LAT: 40,
  LONG: -100,
};
const PLANE = {
  tailnum: 'N1',
  type: 'Corporation',
  manufacturer: 'WREN',
  issue_date: '1/2/1999',
  model: 'W-1',
  status: 'Valid',
  aircraft_type: 'Balloon',
  engine_type: 'None',
  year: 1999,
};
const tablesOf = async (lake) => (await lake.sources()).map(({ table }) => table);

describe('a file that fits two datasets goes to the one whose rows it has', () => {
  test.each([
    ['flights and airports', flights(AIRPORT), 'flights'],
    [
      'flights and their carriers',
      lines('date,origin,dest,carrier,name', '2024-03-01,AAA,BBB,ZZ,Zed Air'),
      'flights',
    ],
    ['flights and routes', flights({ airline: 'ZZ', stops: 0, equipment: 320, codeshare: 'N' }), 'flights'],
    [
      'flights and T-100',
      flights({ YEAR: 2024, PASSENGERS: 9, SEATS: 9, PAYLOAD: 9, FREIGHT: 9, MAIL: 9, CLASS: 'F' }),
      'flights',
    ],
    ['T-100 and airports', segments(AIRPORT), 'segments'],
    ['T-100 and a date', segments({ date: '2024-01-01' }), 'segments'],
    [
      'routes and a date',
      lines('airline,airline id,source,dest,stops,date', 'ZZ,1,AAA,BBB,0,2024-03-01'),
      'routes',
    ],
    [
      'routes and airports',
      lines(
        'airline,source airport,destination airport,stops,id,name,city,country,iata,icao,lat,lon',
        'ZZ,AAA,BBB,0,1,A Field,Aton,Testland,AAA,XAAA,1,2',
      ),
      'routes',
    ],
    ['flights and weather', flights({ station: 'AAA', valid: '2024-03-01 08:51' }), 'flights'],
  ])('%s', async (_, text, table) => {
    expect(await (await lakeWith({ 'x.csv': text })).sources()).toMatchObject([{ table, stored: 1 }]);
  });

  test("flights and planes, whose year is not the flight's", async () => {
    const text = lines(
      `FL_DATE,ORIGIN,DEST,${Object.keys(PLANE)}`,
      `2024-03-01,AAA,BBB,${Object.values(PLANE)}`,
    );
    const lake = await lakeWith({ 'x.csv': text });
    expect(await lake.rows('select year, tail_number from flights')).toEqual([
      { year: 2024, tail_number: 'N1' },
    ]);
  });

  test('two look-ups side by side are ambiguous', async () => {
    const text = lines(
      `${Object.keys(AIRPORT)},tailnum,manufacturer,model`,
      `${Object.values(AIRPORT)},N1,WREN,W-1`,
    );
    expect(await refusalOf('x.csv', text)).toMatch(/ambiguous.*Data Expo airports and Data Expo plane data/);
  });
});

describe('a look-up that is joined on to something else does not replace the real one', () => {
  const joined = (header: string, row: (i: number) => string, count: number) =>
    lines(
      `${header},${Object.keys(AIRPORT)}`,
      ...Array.from({ length: count }, (_, i) => `${row(i)},${Object.values(AIRPORT)}`),
    );

  test.each([
    [
      'flights that lack a date',
      joined(
        'ORIGIN,DEST,FL_NUM,DEP_DELAY,ARR_DELAY,TAXI_IN,TAXI_OUT,AIR_TIME',
        () => 'AAA,BBB,1,2,3,4,5,6',
        1,
      ),
      /On-time flights it lacks flight_date/,
    ],
    ['T-100 Market', joined('ORIGIN,DEST,YEAR,PASSENGERS', () => 'AAA,BBB,2024,5', 1), /T-100 Market/],
    [
      'a table that airlake does not know',
      joined('shop,sales', (i) => `s${i},${i}`, 12),
      /joined on to some other table/,
    ],
    [
      'results by carrier',
      lines('carrier,name,n,mean,sd,min,max', 'ZZ,Zed Air,1,2,3,4,5'),
      /some other table/,
    ],
  ])('%s', async (_, text, cause) => {
    const refusal = await refusalOf('x.csv', text);
    expect(refusal).toMatch(cause);
    expect(refusal).not.toContain('--dataset');
  });

  test('a look-up with columns of its own is still one', async () => {
    const text = lines(`${Object.keys(AIRPORT)},year,distance`, `${Object.values(AIRPORT)},1950,3`);
    expect(await tablesOf(await lakeWith({ 'x.csv': text }))).toEqual(['expo_airports']);
  });
});

describe('a loose header is the field that its values show', () => {
  const ABSENT = { owner_type: null, aircraft_type: null, engine_type: null };

  test.each([
    [
      'type,engine',
      'Fixed wing multi engine,Turbo-fan',
      { aircraft_type: 'Fixed wing multi engine', engine_type: 'Turbo-fan' },
    ],
    [
      'ENGINE,Type',
      'Reciprocating,ROTORCRAFT',
      { aircraft_type: 'ROTORCRAFT', engine_type: 'Reciprocating' },
    ],
    ['type,aircraft.type', 'Individual,Balloon', { owner_type: 'Individual', aircraft_type: 'Balloon' }],
    ['type,engines,engine', 'Co-Owner,2,4 Cycle', { owner_type: 'Co-Owner', engine_type: '4 Cycle' }],
    ['type,engine', 'L2J,2', {}],
  ])('planes with %s: %s', async (header, row, expected) => {
    const lake = await lakeWith({
      'p.csv': lines(`tailnum,manufacturer,model,${header}`, `N1,WREN,W-1,${row}`),
    });
    expect(
      await lake.rows('select owner_type, aircraft_type, engine_type from aircraft_registrations'),
    ).toEqual([{ ...ABSENT, ...expected }]);
  });

  test("an airline's name is no code, and a note says so", async () => {
    const lake = await lakeWith({
      'f.csv': lines('FL_DATE,Airline,ORIGIN,DEST,Day', '2024-03-01,Zed Air Inc.,AAA,BBB,Friday'),
    });
    expect(await lake.rows('select carrier_code, day_of_month from flights')).toEqual([
      { carrier_code: null, day_of_month: 1 },
    ]);
    expect((await lake.manifest()).sources[0].notes).toContainEqual(
      expect.stringMatching(/Airline.*"Zed Air Inc.".*not taken for carrier_code/),
    );
  });

  test("a zone's name is no offset", async () => {
    const lake = await lakeWith({
      'a.csv': lines('id,name,country,iata,lat,lon,timezone', '1,A Field,Testland,AAA,1,2,Europe/Oslo'),
    });
    expect(await lake.rows('select utc_offset_hours, timezone from airports')).toEqual([
      { utc_offset_hours: null, timezone: 'Europe/Oslo' },
    ]);
  });
});
