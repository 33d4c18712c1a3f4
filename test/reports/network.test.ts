import { lines } from '../support/files.js';
import { lakeWith, sharedLakeWith, type TestLake } from '../support/lake.js';
import { airports, routes } from '../support/rows.js';

let lake: TestLake;
beforeAll(async () => {
  lake = await sharedLakeWith({
    a: airports(
      { iata: 'PDX', city: 'Portland', lat: 45, lon: -122 },
      { iata: 'PWM', city: 'Portland', lat: 43, lon: -70 },
      { iata: 'LHR', city: 'London', lat: 51.4, lon: -0.4 },
      { iata: 'LGW', city: 'London', lat: 51.1, lon: -0.2 },
      { iata: 'NEA', city: 'Near', lat: 50, lon: -60 },
      { iata: 'FAR', city: 'Far', lat: -40, lon: -60 },
      { iata: 'ABJ', city: 'São Tomé', country: "Cote d'Ivoire", lat: 5, lon: -4 },
      { iata: 'GOA', city: 'Genoa', lat: 44, lon: 9 },
      { iata: 'GOI', city: 'Goa', lat: 15, lon: 74 },
      { iata: 'TVU', city: 'Matei', lat: -16.7, lon: -179.9 },
      { iata: 'NAN', city: 'Nadi', lat: -16.7, lon: 177 },
      { iata: 'NIL', city: 'Null Island', lat: 0, lon: 0 },
    ),
    r: routes(
      'PDX>FAR FAR>LHR PDX>NEA NEA>LHR YY:NEA>LHR YY:NEA>LGW LGW>ABJ PWM>PDX LHR>GOA LHR>GOI PDX>XXX',
    ),
    l: lines('1,"Zed Aïr",\\N,"ZZ","ZZZ","","Testland","Y"'),
    p: lines('"Wren 320","320","W320"'),
    c: lines('Camp,-60.1_50.1'),
  });
});

const path = async (parameters) =>
  (await lake.answer('trip', parameters)).map(({ origin, dest }) => `${origin}>${dest}`).join(' ');
const notesOf = async (report, parameters) => (await lake.report(report, parameters)).notes.join(' ');

describe('trip', () => {
  test('changes planes, and of the trips with fewest legs takes the shortest', async () => {
    expect(await lake.answer('trip', { from: 'PDX', to: 'London' })).toMatchObject([
      {
        leg: 1,
        origin: 'PDX',
        origin_city: 'Portland',
        dest: 'NEA',
        airlines: 'ZZ',
        airline_names: 'Zed Aïr',
      },
      {
        leg: 2,
        origin: 'NEA',
        dest: 'LHR',
        airlines: 'YY, ZZ',
        en_route_stops: 0,
        wkt: 'LINESTRING (-60.00000 50.00000, -0.40000 51.40000)',
      },
    ]);
  });

  test('starts at any airport of a city but never changes airports on the way', async () => {
    expect(await path({ from: 'london', to: 'sao tome' })).toBe('LGW>ABJ');
    expect(await path({ from: 'FAR', to: 'ABJ' })).toBe('');
  });

  test('says whether no trip exists, it needs more stops, or none is needed', async () => {
    expect(await notesOf('trip', { from: 'FAR', to: 'ABJ' })).toMatch(/^No trip exists/);
    expect(await notesOf('trip', { from: 'PWM', to: 'ABJ', 'max-stops': 2 })).toMatch(/The best needs 3/);
    expect(await path({ from: 'PWM', to: 'ABJ', 'max-stops': 3 })).toBe('PWM>PDX PDX>NEA NEA>LGW LGW>ABJ');
    expect(await notesOf('trip', { from: 'London', to: 'LGW' })).toMatch(/^No trip is needed/);
  });

  test('takes the busier of two cities and names the other', async () => {
    expect(await path({ from: 'portland ,testland', to: 'Near' })).toBe('PDX>NEA');
    expect(await notesOf('trip', { from: 'Portland', to: 'Near' })).toMatch(
      /Took Portland, Testland \(PDX\).*\(PWM\)/,
    );
  });

  test('reads capitals as a code before a city', async () => {
    expect([await path({ from: 'lhr', to: 'GOA' }), await path({ from: 'lhr', to: 'Goa' })]).toEqual([
      'LHR>GOA',
      'LHR>GOI',
    ]);
  });

  test('suggests names for an unknown place', async () => {
    await expect(lake.report('trip', { from: 'Portlnd', to: 'Near' })).rejects.toThrow(
      /--from.*"Portlnd".*Did you mean "Portland, Testland"/,
    );
  });
});

test('reachable cities come with their fewest hops, without the start', async () => {
  expect(
    (await lake.report('reachable-cities', { from: 'PWM', 'max-hops': 3 })).rows.map(
      ([hops, , city]) => `${hops} ${city}`,
    ),
  ).toEqual([...['1 Portland', '2 Far', '2 Near', '3 London']]);
});

test("a city's airlines count once across its airports", async () => {
  expect(await lake.answer('top-cities', { direction: 'in', top: 1 })).toMatchObject([
    { city: 'London', airlines: 2, routes: 4 },
  ]);
});

test.each([
  [{ to: 'London', airline: 'yy' }, 'NEA>LGW NEA>LHR'],
  [{ from: 'nea', airline: 'zed air' }, 'NEA>LHR'],
  [{ to: 'xxx' }, 'PDX>XXX'],
  [{ to: 'Goa' }, 'LHR>GOI'],
  [{ codeshare: 'yes' }, ''],
  [{ from: 'PWM', stops: 0, codeshare: 'no' }, 'PWM>PDX'],
])('find-routes %j', async (parameters, expected) => {
  const found = await lake.answer('find-routes', parameters);
  expect(found.map(({ origin, dest }) => `${origin}>${dest}`).join(' ')).toBe(expected);
  expect(found.filter(({ aircraft }) => aircraft !== 'Wren 320')).toEqual([]);
});

test.each([
  ['-16.7,179.99', 'TVU', 11.72],
  ['camp', 'NEA', 13.21],
  ['Nadi', 'NAN', 0],
])('the airport nearest to %s', async (near, iata, km) => {
  expect(await lake.answer('nearest-airports', { near, top: 1 })).toMatchObject([{ iata, km }]);
});

test('an airport on the equator is in no quarter, and a note says so', async () => {
  const { rows, notes } = await lake.report('airports-in-quadrant', { quadrant: 'NE' });
  expect(rows.map(([, name]) => name)).toEqual(['GOA Field', 'GOI Field']);
  expect(notes).toEqual([expect.stringContaining('NIL Field')]);
});

describe('parameters', () => {
  test.each(["Cote d'Ivoire", 'CÔTE D’IVOIRE'])('%s', async (country) => {
    expect(await lake.answer('airports-in-country', { country })).toMatchObject([{ iata: 'ABJ' }]);
  });

  test.each([
    "' or ''='",
    "x' as country union select 'testland",
    "'); drop view airports; --",
    "\\' or 1=1 --",
    "$' $& $`",
  ])('%s stays a name', async (country) => {
    await expect(lake.report('airports-in-country', { country })).rejects.toThrow(`no country "${country}"`);
  });

  test.each([
    ['top-airports', { top: '1; select 2' }],
    ['top-airports', { top: 0 }],
    ['top-airports', { direction: 'up' }],
    ['top-airports', { colour: 'red' }],
    ['trip', { from: 'a\nb' }],
    ['trip', { from: 'a\u2028b' }],
    ['nearest-airports', { near: '91,0' }],
    ['busiest-airports', { month: '2024-13' }],
  ])('%s %j is wrong usage', async (report, parameters) => {
    await expect(lake.report(report, parameters)).rejects.toMatchObject({ name: 'UsageError' });
  });

  test('a known country with no rows is an empty result, not an error', async () => {
    expect(await lake.report('active-airlines', { country: "cote d'ivoire" })).toMatchObject({
      rows: [],
      notes: [expect.stringMatching(/^No rows/)],
    });
  });
});

test('routes alone give the same totals, under their codes', async () => {
  const bare = await lakeWith({ r: routes('AAA>BBB YY:AAA>CCC') });
  expect(await bare.answer('top-airports')).toMatchObject([
    { iata: 'AAA', name: 'AAA', routes: 2, airlines: 2 },
  ]);
  await expect(bare.report('trip')).rejects.toThrow('Load airports.dat from OpenFlights');
});
