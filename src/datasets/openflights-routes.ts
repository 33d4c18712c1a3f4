import { CREDITS, code, flag, lowerCaseFlag, orMissing, SHAPES, whole } from './common.js';
import type { Dataset } from './dataset.js';
import { fromOpenFlights } from './publishers.js';

const FIELDS = [
  ...['airline_code', 'airline_id', 'origin', 'origin_id', 'dest', 'dest_id'],
  ...['codeshare', 'stops', 'equipment'],
];
const FORMOSA_AIRLINES = 2439;
const VUELING = 5352;

export const openFlightsRoutes: Dataset = {
  name: 'routes',
  title: 'OpenFlights routes',
  file: 'routes.dat from OpenFlights',
  credit: CREDITS.openFlights,
  publishers: [fromOpenFlights('routes')],
  table: 'routes',
  description: 'One row for each airline and directed pair of airports.',
  revision: 2,
  key: FIELDS,
  needs: [['airline_code'], ['origin'], ['dest'], ['stops']],
  positions: [FIELDS],
  shape: {
    airline_code: /^\S{2,3}$/,
    airline_id: orMissing(SHAPES.whole),
    origin: /^\w{3,4}$/,
    origin_id: orMissing(SHAPES.whole),
    dest: /^\w{3,4}$/,
    dest_id: orMissing(SHAPES.whole),
    stops: SHAPES.whole,
  },
  headline: 'airline routes',
  quality: {
    checks: [
      {
        finding: 'rows with an airport that is not in airports; they take no part in trips',
        against: 'airports',
        sql: `
          select if(origin_airport_id is null, origin, dest) as example, count(*) as n from network_routes
          where origin_airport_id is null or dest_airport_id is null group by 1`,
      },
      {
        finding: 'rows whose airline id is missing or not in airlines',
        against: 'airlines',
        sql: `
          select r.airline_code as example, count(*) as n from routes as r left join airlines as a on a.airline_id = r.airline_id
          where a.airline_id is null group by 1`,
      },
    ],
  },
  fields: [
    code('airline_code', 'IATA or ICAO code of the airline.', ['airline'], { required: true, keepsNA: true }),
    whole('airline_id', 'OpenFlights airline id.', ['alid']),
    code('origin', 'Code of the departure airport.', ['source airport', 'source', 'src airport', 'src'], {
      required: true,
    }),
    whole('origin_id', 'Its OpenFlights airport id.', [
      'source airport id',
      'source id',
      'src airport id',
      'src id',
    ]),
    code(
      'dest',
      'Code of the arrival airport.',
      // A widely copied header has this misspelling.
      ['destination airport', 'destination apirport', 'destination', 'dest airport', 'dst airport', 'dst'],
      { required: true },
    ),
    whole('dest_id', 'Its OpenFlights airport id.', [
      ...['destination airport id', 'destination id', 'dest airport id', 'dst airport id', 'dst id'],
    ]),
    flag('codeshare', 'Flown by another airline.', [], { compute: 'coalesce(codeshare, false)' }),
    whole('stops', 'Stops on the way.', [], { range: [0, 99] }),
    code('equipment', 'IATA aircraft codes, separated by spaces.', [], { listsCodes: true }),
  ],
  corrections: [
    lowerCaseFlag('codeshare'),
    {
      name: 'vueling',
      description: "`VY` routes point at the defunct Formosa Airlines. They get Vueling's id.",
      when: `upper(trim(airline_code)) = 'VY' and airline_id = ${FORMOSA_AIRLINES}`,
      set: { airline_id: String(VUELING) },
    },
  ],
};
