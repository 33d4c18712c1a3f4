import { UsageError } from '../shared/errors.js';
import { didYouMean } from '../shared/text.js';
import { aircraftTypes } from './aircraft-types.js';
import { airfareReport } from './airfare-report.js';
import { carrierHistory } from './carrier-history.js';
import { carrierNames } from './carrier-names.js';
import { cityLocations } from './city-locations.js';
import type { Dataset } from './dataset.js';
import { db1bMarket } from './db1b-market.js';
import { expoAirports } from './expo-airports.js';
import { expoPlanes } from './expo-planes.js';
import { faaAircraft } from './faa-aircraft.js';
import { faaRegistry } from './faa-registry.js';
import { masterCoordinate } from './master-coordinate.js';
import { nycflightsAirports } from './nycflights-airports.js';
import { onTime } from './on-time.js';
import { openFlightsAirlines } from './openflights-airlines.js';
import { openFlightsAirports } from './openflights-airports.js';
import { openFlightsCountries } from './openflights-countries.js';
import { openFlightsPlanes } from './openflights-planes.js';
import { openFlightsRoutes } from './openflights-routes.js';
import type { Publisher } from './publishers.js';
import { stateBoundaries } from './state-boundaries.js';
import { t100Segment } from './t100-segment.js';
import { weather } from './weather.js';

export const DATASETS: readonly Dataset[] = [
  openFlightsAirports,
  openFlightsAirlines,
  openFlightsRoutes,
  openFlightsPlanes,
  openFlightsCountries,
  t100Segment,
  masterCoordinate,
  aircraftTypes,
  onTime,
  weather,
  expoAirports,
  nycflightsAirports,
  carrierNames,
  carrierHistory,
  expoPlanes,
  faaAircraft,
  faaRegistry,
  db1bMarket,
  airfareReport,
  stateBoundaries,
  cityLocations,
];

/** Their files name people, so nothing but the declared fields may be stored or shown. */
export const WITH_PERSONAL_DATA: readonly Dataset[] = [faaRegistry];

/** Each place where a dataset is downloaded. */
export const OFFERS: readonly { dataset: Dataset; publisher: Publisher }[] = DATASETS.flatMap((dataset) =>
  (dataset.publishers ?? []).map((publisher) => ({ dataset, publisher })),
);

export function datasetNamed(name: string): Dataset {
  const dataset = DATASETS.find((candidate) => candidate.name === name.toLowerCase());
  if (dataset) return dataset;
  const names = DATASETS.map((candidate) => candidate.name);
  throw new UsageError(
    `There is no dataset "${name}".${didYouMean(name, names)} The datasets: ${names.join(', ')}.`,
  );
}

/** The dataset of that name, and then any that a user may call by it: a history is a list of carriers' names too. */
export function datasetsMeantBy(name: string): Dataset[] {
  const dataset = datasetNamed(name);
  return dataset === carrierNames ? [dataset, carrierHistory] : [dataset];
}
