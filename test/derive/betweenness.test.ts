import fc from 'fast-check';
import { lakeWith } from '../support/lake.js';
import { airports, routes } from '../support/rows.js';
import { casesOf } from '../support/thorough.js';

const codeOf = (id: number) => `A${id.toString(36).toUpperCase().padStart(2, '0')}`;

function networkLake(size: number, links: number[][]) {
  return lakeWith({
    a: airports(...Array.from({ length: size }, (_, id) => ({ iata: codeOf(id), lat: id / 2, lon: id }))),
    r: routes(links.map((ends) => ends.map(codeOf).join('>')).join(' ')),
  });
}

/** Writes out every trip with the fewest legs. */
function shortestTrips(from: number, to: number, links: number[][]) {
  for (let trips = [[from]]; trips.length > 0; ) {
    const arrived = trips.filter((trip) => trip.at(-1) === to);
    if (arrived.length > 0) return arrived;
    trips = trips.flatMap((trip) =>
      links.filter(([a, b]) => a === trip.at(-1) && !trip.includes(b)).map(([, b]) => [...trip, b]),
    );
  }
  return [];
}

function bruteForce(routed: number[][]) {
  const links = [...new Map(routed.filter(([a, b]) => a !== b).map((link) => [String(link), link])).values()];
  const linked = [...new Set(links.flat())];
  return linked.map((hub) => {
    const others = linked.filter((id) => id !== hub);
    const shares = others.flatMap((from) =>
      others
        .filter((to) => to !== from)
        .map((to) => shortestTrips(from, to, links))
        .map((trips) => trips.filter((trip) => trip.includes(hub)).length / (trips.length || 1)),
    );
    const mean = shares.reduce((sum, share) => sum + share, 0) / (shares.length || 1);
    return [codeOf(hub), links.filter(([a]) => a === hub).length, expect.closeTo(100 * mean, 8)];
  });
}

test('betweenness equals a count of all shortest trips, with loops, repeated routes and parts cut off', async () => {
  const node = fc.integer({ min: 0, max: 8 });
  const property = fc.asyncProperty(
    fc.array(fc.tuple(node, node), { minLength: 6, maxLength: 26, size: 'max' }),
    async (links) => {
      const { rows } = await (await networkLake(10, links)).sql(`
        select code, destinations, betweenness_pct from hubs join network_airports using (airport_id) order by code`);
      expect(rows).toEqual(bruteForce(links).sort(([a], [b]) => a.localeCompare(b)));
    },
  );
  const examples = [[[[0, 1]]], [[[0, 0]]]];
  await fc.assert(property, { numRuns: casesOf(10), examples });
});

test('the report ranks a bridge above an airport with more destinations', async () => {
  const lake = await lakeWith({
    a: airports(...['AAA', 'BBB', 'CCC', 'DDD', 'EEE'].map((iata, lat) => ({ iata, lat, lon: 5 }))),
    r: routes('AAA>BBB AAA>CCC AAA>DDD BBB>DDD CCC>DDD DDD>EEE'),
  });
  // DDD lies on the trips to EEE from the three others, of 4 × 3 pairs.
  expect(await lake.answer('hubs', { top: 2 })).toMatchObject([
    { iata: 'DDD', destinations: 1, betweenness_pct: 25, wkt: 'POINT (5.00000 3.00000)' },
    { iata: 'AAA', destinations: 3, betweenness_pct: 0 },
  ]);
});

test('more equal trips than can be counted give no figure, not a wrong one', async () => {
  // Each of 21 stages can be flown by way of three airports.
  const links = Array.from({ length: 21 }, (_, stage) => stage * 4).flatMap((start) =>
    [1, 2, 3].flatMap((way) => [
      [start, start + way],
      [start + way, start + 4],
    ]),
  );
  const lake = await networkLake(85, links);
  expect(await lake.column('select distinct betweenness_pct from hubs')).toEqual([null]);
  expect((await lake.report('hubs')).notes).toEqual([expect.stringContaining('too many to count')]);
});
