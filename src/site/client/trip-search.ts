import { type KnownAirport, placesCalled } from '../../reports/names/gazetteer.js';
import { EARTH_RADIUS_KM } from '../../shared/earth.js';
import { fold } from '../../shared/text.js';
import type { Datum, Network } from '../page-data.js';

interface Airport {
  code: string;
  icao: string | null;
  name: string;
  city: City;
  latitude: number;
  longitude: number;
  routes: number;
  links: Map<Airport, string>;
}

interface City {
  name: string;
  country: string | null;
  airports: Airport[];
}

export interface Place {
  label: string;
  /** Text that selects this place and no other. */
  selector: string;
  airports: Airport[];
  routes: number;
  keys: string[];
  isCity: boolean;
}

interface Reached {
  legs: number;
  km: number;
  previous?: Airport;
}

function kilometres(a: Airport, b: Airport): number {
  const radians = Math.PI / 180;
  const half = (degrees: number): number => Math.sin((degrees * radians) / 2) ** 2;
  const h =
    half(a.latitude - b.latitude) +
    Math.cos(a.latitude * radians) * Math.cos(b.latitude * radians) * half(a.longitude - b.longitude);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(h)));
}

function hubOf({ airports }: City): Airport | undefined {
  return airports.toSorted((a, b) => b.routes - a.routes)[0];
}

function lonLat({ longitude, latitude }: Airport): string {
  return `${longitude} ${latitude}`;
}

function byText(a: unknown, b: unknown): number {
  return Number(String(a) > String(b)) - Number(String(a) < String(b));
}

/** Answers as the trip and reachable-cities reports do, from the page's copy of the network. */
export class TripSearch {
  /** Busiest first. */
  readonly places: Place[];
  private readonly known = new Map<KnownAirport, Airport>();

  constructor(network: Network) {
    const cities = network.cities.map(([name, country]): City => ({ name, country, airports: [] }));
    const airports = network.airports.map(
      ([code, icao, name, cityAt, latitude, longitude, routes, state]): Airport => {
        const city = cities[cityAt] as City;
        const airport = { code, icao, name, city, latitude, longitude, routes, links: new Map() };
        city.airports.push(airport);
        const where = { city: city.name, city_id: cityAt, market: null, state, country: city.country };
        this.known.set({ code, icao, name, ...where, weight: routes }, airport);
        return airport;
      },
    );
    for (const [index, links] of network.links.entries()) {
      for (const [dest, airlines] of links) airports[index]?.links.set(airports[dest] as Airport, airlines);
    }
    const cityPlaces = cities.map((city): Place => {
      const label = [city.name, city.country].filter(Boolean).join(', ');
      const routes = city.airports.reduce((sum, airport) => sum + airport.routes, 0);
      return {
        label,
        selector: label,
        airports: city.airports,
        routes,
        keys: [city.name, label].map(fold),
        isCity: true,
      };
    });
    const airportPlaces = airports.map((airport): Place => {
      const { code, icao, name, routes } = airport;
      const keys = [code, icao ?? code].map(fold);
      return { label: `${name} (${code})`, selector: code, airports: [airport], routes, keys, isCity: false };
    });
    this.places = [...cityPlaces, ...airportPlaces].sort((a, b) => b.routes - a.routes);
  }

  /** What the text can mean, the meaning to take first. Capitals make it a code before a city. */
  meaningsOf(text: string): Place[] {
    const key = fold(text.trim()).replace(/\s*,\s*/g, ', ');
    const prefersCode = text === text.toUpperCase();
    const isPreferred = (place: Place): number => Number(place.isCity !== prefersCode);
    const listed = this.places
      .filter(({ keys }) => keys.includes(key))
      .sort((a, b) => isPreferred(b) - isPreferred(a));
    // Some copies of airports.dat list a metropolitan code as if it were an airport.
    const isListed = listed[0] !== undefined && !listed[0].label.startsWith('All Airports');
    return isListed ? listed : this.looselyCalled(text.trim());
  }

  /** `NYC`, `Portland, ME` and `Heathrow`, read as the reports read them. */
  private looselyCalled(text: string): Place[] {
    return placesCalled(text, [...this.known.keys()]).map(({ label, airports, weight }) => ({
      label,
      selector: text,
      airports: airports.flatMap((airport) => this.known.get(airport) ?? []),
      routes: weight,
      keys: [],
      isCity: false,
    }));
  }

  suggestions(text: string, most: number): Place[] {
    const start = fold(text.trim());
    const matching = this.places.filter(
      ({ keys, label }) =>
        keys.some((key) => key.startsWith(start)) || (start.length > 3 && fold(label).includes(start)),
    );
    return matching.slice(0, most);
  }

  /** A row for each leg; none if no trip exists or the places share an airport. */
  trip(from: Place, to: Place): Datum[] {
    const reached = this.spread(from);
    const [best] = to.airports
      .flatMap((airport) => (reached.has(airport) ? [{ airport, ...(reached.get(airport) as Reached) }] : []))
      .sort((a, b) => a.legs - b.legs || a.km - b.km);
    const legs: Datum[] = [];
    for (let dest = best?.airport; dest; dest = reached.get(dest)?.previous) {
      const { legs: leg, previous: origin } = reached.get(dest) as Reached;
      if (!origin) break;
      legs.unshift({
        leg,
        origin: origin.code,
        origin_city: origin.city.name,
        dest: dest.code,
        dest_city: dest.city.name,
        km: Number(kilometres(origin, dest).toFixed(2)),
        airlines: origin.links.get(dest)?.replaceAll(' ', ', ') ?? null,
        wkt: `LINESTRING (${lonLat(origin)}, ${lonLat(dest)})`,
      });
    }
    return legs;
  }

  reachable(from: Place, mostHops: number): Datum[] {
    const hopsByCity = new Map<City, number>();
    // The map holds airports in the order they were reached, so a city's first is its nearest.
    for (const [{ city }, { legs }] of this.spread(from))
      if (!hopsByCity.has(city)) hopsByCity.set(city, legs);
    return [...hopsByCity]
      .filter(([, hops]) => hops > 0 && hops <= mostHops)
      .map(([city, hops]) => ({
        hops,
        country: city.country,
        city: city.name,
        wkt: `POINT (${lonLat(hubOf(city) as Airport)})`,
      }))
      .sort((a, b) => a.hops - b.hops || byText(a.country, b.country) || byText(a.city, b.city));
  }

  private spread(from: Place): Map<Airport, Reached> {
    const reached = new Map<Airport, Reached>(from.airports.map((airport) => [airport, { legs: 0, km: 0 }]));
    // A Map's iterator also visits entries added on the way, which makes this a breadth-first queue.
    for (const [airport, { legs, km }] of reached) {
      for (const next of airport.links.keys()) {
        const known = reached.get(next);
        if (known && known.legs <= legs) continue;
        const total = km + kilometres(airport, next);
        if (!known || total < known.km) reached.set(next, { legs: legs + 1, km: total, previous: airport });
      }
    }
    return reached;
  }
}
