import fc from 'fast-check';
import { lines } from '../support/files.js';
import { lakeWith } from '../support/lake.js';
import { airports, routes } from '../support/rows.js';
import { bestTripsFrom, faultsIn, neighboursOf } from '../support/search.js';
import { casesOf } from '../support/thorough.js';

const codeOf = (id: number) => `A${id.toString(36).toUpperCase().padStart(2, '0')}`;

function networkLake(positions: number[][], links: number[][]) {
  return lakeWith({
    a: airports(...positions.map(([lat, lon], index) => ({ iata: codeOf(index + 1), lat, lon }))),
    r: routes(links.map((ends) => ends.map(codeOf).join('>')).join(' ')),
  });
}

test('the closure, components and trips equal a breadth-first search on random graphs', async () => {
  // A coarse grid gives many trips of equal length.
  const position = fc
    .tuple(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -6, max: 6 }))
    .map((steps) => steps.map((step) => step * 30));
  const graph = fc.integer({ min: 2, max: 25 }).chain((size) => {
    const node = fc.integer({ min: 1, max: size });
    return fc.tuple(
      fc.array(position, { minLength: size, maxLength: size }),
      fc.array(fc.tuple(node, node), { minLength: size, maxLength: size * 3 }),
    );
  });
  const property = fc.asyncProperty(graph, async ([places, links]) => {
    const lake = await networkLake(places, links);
    const positions = new Map(places.map((place, index) => [index + 1, place]));
    const real = links.filter(([a, b]) => a !== b);
    const neighbours = neighboursOf(real);
    const { rows } = await lake.sql('select * from connections');
    const from = (origin) => rows.filter(([id]) => id === origin).map((row) => row.slice(1));
    expect(
      [...positions.keys()].flatMap((origin) => faultsIn(from(origin), origin, neighbours, positions)),
    ).toEqual([]);

    const linked = [...new Set(real.flat())];
    const sizesIn = (graph) => {
      const reaches = (a, b) => a === b || bestTripsFrom(a, graph, positions).has(b);
      const parts = new Set(linked.map((a) => String(linked.filter((b) => reaches(a, b) && reaches(b, a)))));
      return [...parts].map((part) => part.split(',').length).sort((a, b) => b - a);
    };
    const sizes = async (kind) =>
      (await lake.answer('network-components', { kind })).map((part) => part.airports);
    expect(await sizes('strong')).toEqual(sizesIn(neighbours));
    expect(await sizes('weak')).toEqual(sizesIn(neighboursOf([...real, ...real.map(([a, b]) => [b, a])])));

    const trip = await lake.answer('trip', { from: codeOf(1), to: codeOf(2) });
    const best = bestTripsFrom(1, neighbours, positions).get(2) ?? { legs: 0, km: 0 };
    expect(trip).toHaveLength(best.legs);
    expect(trip.reduce((sum, { km }) => sum + km, 0)).toBeCloseTo(best.km, 0);
  });
  await fc.assert(property, { seed: 31, numRuns: casesOf(20) });
});

test('a trip of 40 legs', async () => {
  const ids = Array.from({ length: 41 }, (_, index) => index + 1);
  const lake = await networkLake(
    ids.map((id) => [0, id]),
    ids.slice(1).map((id) => [id - 1, id]),
  );
  const trip = await lake.answer('trip', { from: codeOf(1), to: codeOf(41) });
  expect(trip.map(({ dest }) => dest)).toEqual(ids.slice(1).map(codeOf));
});

test('a city is a chain of gaps of at most 150 km, within one name and country', async () => {
  const lake = await lakeWith({
    a: airports(
      { iata: 'AAA', city: 'Port', lat: 0 },
      { iata: 'BBB', city: 'PORT', lat: 1.3 },
      { iata: 'CCC', city: 'port', lat: 2.6 },
      { iata: 'FAR', city: 'Port', lat: 4 },
      { iata: 'EEE', city: 'Port', lat: 0, country: 'Elsewhere' },
      { iata: 'FFF', city: '', name: 'Lone Strip' },
    ),
  });
  expect((await lake.sql('select name, country, airports from cities order by city_id')).rows).toEqual([
    ['Port', 'Testland', 3],
    ['Port', 'Testland', 1],
    ['Port', 'Elsewhere', 1],
    ['Lone Strip', 'Testland', 1],
  ]);
});

describe('states', () => {
  const us = (iata, lat, lon) => ({ iata, lat, lon, country: 'United States' });

  test('multipolygons, holes and outlines past the date line', async () => {
    const lake = await lakeWith({
      a: airports(
        us('RIM', 1, 1),
        us('GAP', 5, 5),
        us('ISL', 21, 21),
        us('FAR', 51, 175),
        us('OUT', 40, 40),
        us('TWO', 31, 31),
      ),
      b: lines(
        'Ring\tMULTIPOLYGON(((0 0,10 0,10 10,0 10,0 0),(4 4,6 4,6 6,4 6,4 4)),((20 20,22 20,22 22,20 22,20 20)))',
        'Ring\tPOLYGON((30 30,32 30,32 32,30 32,30 30))',
        'West\tPOLYGON((-190 50,-170 50,-170 52,-190 52,-190 50))',
        'Bare\tPOLYGON((60 60,61 60,61 61,60 60))',
      ),
    });
    const { rows, notes } = await lake.report('airports-per-state');
    expect(rows.map(([state, count]) => [state, count])).toEqual([
      ['Ring', 3],
      ['West', 1],
      ['Bare', 0],
    ]);
    expect(notes).toEqual(['2 of the US airports fall in no boundary.']);
    expect((await lake.answer('airports-in-state', { state: 'ring' })).map(({ iata }) => iata)).toEqual([
      'RIM',
      'ISL',
      'TWO',
    ]);
  });

  test("the Census Bureau's serve until a boundary file comes", async () => {
    const lake = await lakeWith({
      a: airports(us('DEN', 39.86, -104.67), us('SYA', 52.72, 174.11), us('ANC', 61.17, -149.9)),
    });
    expect(
      (await lake.answer('airports-per-state', { top: 2 })).map(({ state, airports }) => [state, airports]),
    ).toEqual([
      ['Alaska', 2],
      ['Colorado', 1],
    ]);
  });
});
