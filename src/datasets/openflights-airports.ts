import { CREDITS, code, coordinates, escapedApostrophes, SHAPES, searchKey, text, whole } from './common.js';
import type { Dataset } from './dataset.js';
import { fromOpenFlights } from './publishers.js';

const FIRST_ELEVEN = [
  ...['airport_id', 'name', 'city', 'country', 'iata', 'icao'],
  ...['latitude', 'longitude', 'altitude_ft', 'utc_offset_hours', 'dst'],
];

export const openFlightsAirports: Dataset = {
  name: 'airports',
  title: 'OpenFlights airports',
  file: 'airports.dat from OpenFlights',
  credit: CREDITS.openFlights,
  publishers: [fromOpenFlights('airports', 'airports, airlines, routes, planes and countries')],
  table: 'airports',
  description: 'Airports of the world. The extended file adds stations and ports, which reports leave out.',
  revision: 2,
  key: ['airport_id'],
  needs: [['airport_id'], ['name'], ['country'], ['iata', 'icao'], ['latitude'], ['longitude']],
  positions: [
    [...FIRST_ELEVEN, 'timezone', 'type', 'source'],
    [...FIRST_ELEVEN, 'timezone', 'type'],
    [...FIRST_ELEVEN, 'timezone'],
    FIRST_ELEVEN,
  ],
  shape: {
    airport_id: SHAPES.whole,
    name: SHAPES.words,
    country: SHAPES.words,
    latitude: SHAPES.number,
    longitude: SHAPES.number,
  },
  fields: [
    whole('airport_id', 'OpenFlights airport id.', ['id', 'apid', 'openflights id'], { required: true }),
    text('name', 'Airport name.', ['airport name', 'airport']),
    text('city', 'Main city served.', ['city name']),
    text('country', 'Country or territory.', ['country name']),
    code('iata', 'Three-letter IATA code.', ['iata code', 'iata/faa']),
    code('icao', 'Four-letter ICAO code.', ['icao code']),
    ...coordinates({ required: true }),
    whole('altitude_ft', 'Altitude in feet.', ['altitude', 'alt', 'elevation', 'elevation ft']),
    text('utc_offset_hours', 'Standard time ahead of UTC.', ['utc offset', 'offset', 'timezone', 'tz'], {
      type: 'double',
      range: [-24, 24],
    }),
    code('dst', 'Daylight saving rule: E, A, S, O, Z, N (none) or U (unknown).', ['daylight savings time']),
    text('timezone', 'Zone name, such as America/Toronto.', [
      ...['tz database time zone', 'tz database timezone', 'tz database', 'tz name', 'tzone', 'tz'],
    ]),
    text('type', 'airport, station, port or unknown; missing in older files.'),
    text('source', 'Where OpenFlights got the row.'),
    {
      name: 'is_airport',
      type: 'boolean',
      description: 'False for the stations, ports and unknown places of the extended file.',
      compute: `coalesce(lower("type") not in ('station', 'port', 'unknown'), true)`,
    },
    searchKey('country'),
  ],
  corrections: [escapedApostrophes(['name', 'city', 'country'])],
};
