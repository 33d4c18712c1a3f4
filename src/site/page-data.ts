import type { Chart } from '../reports/chart.js';
import type { Value } from '../shared/sql.js';

export type Datum = Record<string, Value>;

/** Where a row's marks lead, if anywhere: its own mark, and the two ends of its line. No column is named so. */
export const LINKS = { row: '→', ends: ['→from', '→to'] } as const;

/** What a page hands to its script for one picture. */
export interface Figure {
  chart: Chart;
  rows: Datum[];
  overlay?: Figure;
  /** The page's further pictures. */
  more?: Figure[];
}

/** A compact copy of the route network: the airports of every city that has a route. */
export interface Network {
  airports: [
    code: string,
    icao: string | null,
    name: string,
    city: number,
    latitude: number,
    longitude: number,
    routes: number,
    /** In the US. */
    state: string | null,
  ][];
  /** In the order of their ids, which breaks ties. */
  cities: [name: string, country: string | null][];
  /** For each airport, where it has flights to and the codes of the airlines. */
  links: [dest: number, airlines: string][][];
}

const ABBREVIATIONS: Record<string, string> = {
  avg: 'average',
  dest: 'destination',
  dst: 'DST',
  ft: '(ft)',
  hhi: 'HHI',
  iata: 'IATA',
  icao: 'ICAO',
  mi: '(miles)',
  min: '(min)',
  pct: '(%)',
  nas: 'NAS',
  nonstop: 'non-stop',
  usd: '($)',
  utc: '(UTC)',
};

/** A column's name for people: `avg_taxi_in_min` is "Average taxi in (min)". */
export function headingOf(column: string): string {
  const words = column
    .split('_')
    .map((word) => (Object.hasOwn(ABBREVIATIONS, word) ? ABBREVIATIONS[word] : word))
    .join(' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
