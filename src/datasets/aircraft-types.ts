import { CREDITS, code, date, shareMatching, text, whole } from './common.js';
import type { Dataset } from './dataset.js';

export const aircraftTypes: Dataset = {
  name: 'aircraft-types',
  title: 'BTS aircraft types',
  file: 'T_AIRCRAFT_TYPES.csv or L_AIRCRAFT_TYPE.csv from BTS',
  credit: CREDITS.bts,
  table: 'aircraft_types',
  description: 'The aircraft types of T-100.',
  revision: 2,
  key: ['aircraft_code'],
  needs: [['aircraft_code'], ['name']],
  // Dozens of BTS look-ups have the header Code,Description. Aircraft have three digits and model numbers.
  doubt: (sample) => {
    const codes = sample.get('aircraft_code');
    const fits =
      shareMatching(codes, /^\d{1,3}(\.0)?$/) > 0.8 &&
      (sample.size > 2 ||
        (shareMatching(codes, /^\d{3}/) > 0 && shareMatching(sample.get('name'), /\d/) > 0.3));
    return fits ? undefined : 'its values do not look like aircraft types';
  },
  fields: [
    code('aircraft_code', 'BTS aircraft type, three digits.', ['ac typeid', 'code'], {
      required: true,
      numeral: true,
      digits: 3,
    }),
    text('name', 'Full name of the type.', ['long name', 'description', 'ssd name']),
    text('short_name', 'Abbreviated name.'),
    text('manufacturer', 'Manufacturer.'),
    whole('aircraft_group', 'BTS aircraft group.', ['ac group']),
    date('begin_date', 'First day the code was in use.'),
    date('end_date', 'Last day the code was in use.'),
  ],
};
