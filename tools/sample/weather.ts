import Papa from 'papaparse';
import { STATIONS } from '../../src/datasets/weather-stations.js';
import { AIRPORTS, type Airport, seededRandom } from './world.js';

const HEADER = '#DEBUG: Time Zone     -> Etc/UTC\nstation,valid,tmpf,sknt,gust,p01i,vsby';
const HOUR_MS = 3_600_000;
const ROUTINE_MS = 53 * 60_000;

interface Departure {
  airport: Airport;
  month: number;
  hourMs: number;
  isHitByWeather: boolean;
}

const offsetFormats = new Map(
  AIRPORTS.map(({ timezone: timeZone }) => [
    timeZone,
    new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'shortOffset' }),
  ]),
);

function departureOf(flight: Record<string, string>): Departure[] {
  const airport = AIRPORTS.find(({ iata }) => iata === flight.Origin);
  if (!airport) return [];
  const month = Number(flight.Month);
  const hour = Math.floor(Number(flight.CRSDepTime) / 100);
  const local = Date.UTC(Number(flight.Year), month - 1, Number(flight.DayofMonth), hour);
  const named = offsetFormats.get(airport.timezone)?.format(local - airport.utcOffset * HOUR_MS);
  const hourMs = local - Number(named?.split('GMT')[1]) * HOUR_MS;
  const isHitByWeather = Number(flight.WeatherDelay) > 0 || flight.CancellationCode === 'B';
  return [{ airport, month, hourMs, isHitByWeather }];
}

/** Invented reports in the Mesonet's layout, for the hours in which these flights, as CSV, are due to leave. */
export function inventWeather(flights: string): string {
  const random = seededRandom(53);
  const below = (limit: number): number => Math.floor(random() * limit);
  const departures = Papa.parse<Record<string, string>>(flights, { header: true }).data.flatMap(departureOf);
  const lastMonth = Math.max(...new Set(departures.map(({ month }) => month)));
  const lines = new Map<string, string>();
  for (const { airport, month, hourMs, isHitByWeather } of departures) {
    const time = new Date(hourMs + ROUTINE_MS);
    const start = `${STATIONS.get(airport.iata) ?? airport.iata},${time.toISOString().slice(0, 16).replace('T', ' ')}`;
    if (time.getUTCMonth() >= lastMonth || (lines.has(start) && !isHitByWeather)) continue;
    const trouble = random() < (isHitByWeather ? 0.8 : 0.08) ? below(4) : undefined;
    const temperature = Math.round(105 - 1.8 * airport.latitude) + 4 * month + below(12) - 6;
    const wind = trouble === 0 ? `${22 + below(8)},${31 + below(12)}` : `${below(14)},M`;
    const precipitation = trouble !== undefined && trouble >= 2 ? (1 + below(25)) / 100 : 0;
    lines.set(start, [start, temperature, wind, precipitation, trouble === 1 ? below(10) / 4 : 10].join());
  }
  return `${[HEADER, ...[...lines.values()].sort()].join('\n')}\n`;
}
