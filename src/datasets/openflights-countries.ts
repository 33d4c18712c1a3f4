import { CREDITS, code, escapedApostrophes, orMissing, searchKey, shareMatching, text } from './common.js';
import type { Dataset } from './dataset.js';
import { fromOpenFlights } from './publishers.js';

const FIELDS = ['name', 'iso_code', 'dafif_code'];
const TWO_LETTERS = /^[A-Z]{2}$/;

export const openFlightsCountries: Dataset = {
  name: 'countries',
  title: 'OpenFlights countries',
  file: 'countries.dat from OpenFlights',
  credit: CREDITS.openFlights,
  publishers: [fromOpenFlights('countries')],
  table: 'countries',
  description: 'Countries and territories. A name repeats where it has two DAFIF codes.',
  revision: 2,
  key: FIELDS,
  needs: [['name'], ['iso_code'], ['dafif_code']],
  positions: [FIELDS],
  shape: { name: /\p{L}{2}/u, iso_code: orMissing(TWO_LETTERS), dafif_code: orMissing(TWO_LETTERS) },
  doubt: (sample) =>
    shareMatching(sample.get('iso_code'), TWO_LETTERS) > 0 ? undefined : 'it has no two-letter country codes',
  fields: [
    text('name', 'Country or territory.', ['country', 'country name'], { required: true }),
    code('iso_code', 'ISO 3166-1 code; NA is Namibia.', ['iso'], { keepsNA: true }),
    code('dafif_code', 'Code in the DAFIF database.', ['dafif'], { keepsNA: true }),
    searchKey('name'),
  ],
  corrections: [escapedApostrophes(['name'])],
};
