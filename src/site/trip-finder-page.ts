import { allRows, type Engine } from '../engines/engine.js';
import { type Html, html, jsonScript } from './html.js';
import type { Network } from './page-data.js';
import { type Frame, page } from './page-parts.js';

export const NETWORK_QUERIES = {
  airports: `
    select a.airport_id, a.code, a.icao, a.name, a.city_id, a.city, a.country, a.latitude, a.longitude, a.routes, s.state
    from network_airports as a join cities as c on c.city_id = a.city_id
    left join (select airport_id, min(state) as state from airport_states group by airport_id) as s
      on s.airport_id = a.airport_id
    where c.routes > 0 order by a.airport_id`,
  links: `
    select origin_airport_id, dest_airport_id, array_join(array_agg(distinct airline_code order by airline_code), ' ')
    from network_routes where origin_airport_id <> dest_airport_id
    group by origin_airport_id, dest_airport_id order by origin_airport_id, dest_airport_id`,
};

export async function readNetwork(engine: Engine): Promise<Network> {
  const network: Network = { airports: [], cities: [], links: [] };
  const airportIndex = new Map<unknown, number>();
  const cityIndex = new Map<unknown, number>();
  const orNull = (value: unknown): string | null => (value === null ? null : String(value));
  // Seven decimals are a centimetre.
  const degrees = (value: unknown): number => Number(Number(value).toFixed(7));
  for (const row of (await allRows(await engine.query(NETWORK_QUERIES.airports))).rows) {
    const [id, code, icao, name, cityId, city, country, latitude, longitude, routes, state] = row;
    const cityAt = cityIndex.get(cityId) ?? network.cities.push([String(city), orNull(country)]) - 1;
    cityIndex.set(cityId, cityAt);
    airportIndex.set(id, network.airports.length);
    network.airports.push([
      String(code),
      orNull(icao),
      String(name ?? code),
      cityAt,
      degrees(latitude),
      degrees(longitude),
      Number(routes),
      orNull(state),
    ]);
    network.links.push([]);
  }
  for (const [origin, dest, airlines] of (await allRows(await engine.query(NETWORK_QUERIES.links))).rows) {
    network.links[airportIndex.get(origin) ?? -1]?.push([airportIndex.get(dest) ?? -1, String(airlines)]);
  }
  return network;
}

export function tripFinderPage(frame: Frame, network: Network): Html {
  return page(
    frame,
    'Trip finder',
    html`<p class="kicker">The route network</p>
<h1>Trip finder</h1>
<p class="standfirst">The trip with the fewest flights between two places, and of those the shortest.</p>
<p class="prose">A place is an airport by its code or name, an area such as NYC, or a city, with its state or country if need be. Leave “To” empty to see every city within reach.</p>
<div data-trip-finder>
<form class="tools">
  <label>From <input name="from" list="from-places" autocomplete="off" required></label><datalist id="from-places"></datalist>
  <label>To <input name="to" list="to-places" autocomplete="off" placeholder="anywhere"></label><datalist id="to-places"></datalist>
  <label>Most flights <input name="hops" type="number" min="1" placeholder="any"></label>
  <button>Find</button>
</form>
<p class="answer" aria-live="polite"></p>
<div class="chart"></div>
<div class="scroll" tabindex="0" role="region" aria-label="The answer" hidden><table></table></div>
<noscript><p class="note">The finder needs JavaScript. <code>airlake report trip</code> gives the same answers.</p></noscript>
${jsonScript(network)}
</div>`,
  );
}
