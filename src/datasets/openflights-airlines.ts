import {
  CREDITS,
  code,
  escapedApostrophes,
  flag,
  lowerCaseFlag,
  SHAPES,
  searchKey,
  text,
  whole,
} from './common.js';
import type { Dataset } from './dataset.js';
import { fromOpenFlights } from './publishers.js';

export const openFlightsAirlines: Dataset = {
  name: 'airlines',
  title: 'OpenFlights airlines',
  file: 'airlines.dat from OpenFlights',
  credit: CREDITS.openFlights,
  publishers: [fromOpenFlights('airlines')],
  table: 'airlines',
  description: 'Airlines of the world, past and present. Several may share a code.',
  revision: 2,
  key: ['airline_id'],
  needs: [['airline_id'], ['name'], ['iata', 'icao'], ['active']],
  positions: [['airline_id', 'name', 'alias', 'iata', 'icao', 'callsign', 'country', 'active']],
  shape: { airline_id: SHAPES.whole, name: SHAPES.words, active: /^([yn]|true|false)$/i },
  fields: [
    whole('airline_id', 'OpenFlights airline id; -1 is "Unknown".', ['id', 'alid'], { required: true }),
    text('name', 'Airline name.', ['airline name', 'airline']),
    text('alias', 'Another name it is known by.'),
    code('iata', 'Two-character IATA code.', ['iata code'], { keepsNA: true }),
    code('icao', 'Three-letter ICAO code.', ['icao code']),
    text('callsign', 'Radio callsign.'),
    text('country', 'Country or territory.', ['country name']),
    flag('active', 'Whether OpenFlights lists it as flying.'),
    searchKey('country'),
  ],
  corrections: [
    escapedApostrophes(['name', 'alias', 'iata', 'icao', 'callsign', 'country']),
    lowerCaseFlag('active'),
    {
      name: 'shifted-columns',
      description:
        'A name that was split at its comma left its end in `callsign` and the callsign in `country`. ' +
        'Both are put back. The country was lost upstream and is missing.',
      // The end of a name keeps the space that followed its comma. A padded callsign has a real country beside it.
      when: `regexp_matches(callsign, '^ \\S(.*\\S)?$|^ +[A-Z][a-z]+[.] *$') and (country = upper(country) or country like ' %')`,
      set: {
        name: `"name" || ', ' || trim(callsign) || case when country like ' %' then ',' || country else '' end`,
        callsign: `case when country not like ' %' then country end`,
        country: 'null',
      },
    },
  ],
};
