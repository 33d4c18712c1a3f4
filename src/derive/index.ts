import { AIRPORT_ZONES } from './airport-zones.js';
import { HUBS } from './betweenness.js';
import { BTS_AIRPORTS, MARKETS } from './bts-airports.js';
import { CITIES, NETWORK_AIRPORTS, PLACES } from './cities.js';
import { COMPONENTS, CONNECTIONS } from './closure.js';
import type { DerivedTable } from './derived-table.js';
import { FARE_TOTALS } from './fare-totals.js';
import { DELAY_CAUSE_TOTALS, FLIGHT_TIME_TOTALS, FLIGHT_TOTALS } from './flight-totals.js';
import { AIRPORT_LABELS, CARRIER_LABELS, CARRIER_PERIODS } from './labels.js';
import { NETWORK_ROUTES, ROUTE_AIRCRAFT, ROUTE_AIRLINES } from './network.js';
import { AIRPORT_STATES, STATES } from './states.js';
import { TRAFFIC_MONTHS } from './traffic-months.js';
import { WEATHER } from './weather-hours.js';

/** In each list, a table comes after those it reads. */
export const DERIVED_FROM_LOOK_UPS: readonly DerivedTable[] = [
  BTS_AIRPORTS,
  MARKETS,
  AIRPORT_LABELS,
  AIRPORT_ZONES,
  CARRIER_PERIODS,
  NETWORK_ROUTES,
  ROUTE_AIRLINES,
  ROUTE_AIRCRAFT,
  NETWORK_AIRPORTS,
  CITIES,
  PLACES,
  CONNECTIONS,
  COMPONENTS,
  HUBS,
  STATES,
  AIRPORT_STATES,
];

export const DERIVED_FROM_TRAFFIC: readonly DerivedTable[] = [
  TRAFFIC_MONTHS,
  CARRIER_LABELS,
  FLIGHT_TIME_TOTALS,
  FLIGHT_TOTALS,
  DELAY_CAUSE_TOTALS,
  WEATHER,
  FARE_TOTALS,
];
