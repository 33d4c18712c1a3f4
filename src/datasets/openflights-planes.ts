import { CREDITS, code, escapedApostrophes, orMissing, SHAPES, shareMatching, text } from './common.js';
import type { Dataset } from './dataset.js';
import { fromOpenFlights } from './publishers.js';

const FIELDS = ['name', 'iata', 'icao'];

export const openFlightsPlanes: Dataset = {
  name: 'planes',
  title: 'OpenFlights planes',
  file: 'planes.dat from OpenFlights',
  credit: CREDITS.openFlights,
  publishers: [fromOpenFlights('planes')],
  table: 'planes',
  description: 'Aircraft types named on routes. Several may share an IATA code.',
  revision: 2,
  key: FIELDS,
  needs: [['name'], ['iata'], ['icao']],
  positions: [FIELDS],
  shape: { name: SHAPES.words, iata: orMissing(/^[A-Z0-9]{3}$/), icao: orMissing(/^[A-Z0-9]{2,4}$/) },
  // Lists of airports and airlines have the same three headers, but their codes are all letters.
  doubt: (sample) =>
    shareMatching([...(sample.get('iata') ?? []), ...(sample.get('icao') ?? [])], /^(?=.*\d)\w{3,4}$/) > 0.25
      ? undefined
      : 'its codes do not look like aircraft types',
  fields: [
    text('name', 'Aircraft name.', ['aircraft name', 'plane name'], { required: true }),
    code('iata', 'Three-character IATA code.', ['iata code'], { numeral: true }),
    code('icao', 'ICAO type designator.', ['icao code']),
  ],
  corrections: [escapedApostrophes(['name'])],
};
