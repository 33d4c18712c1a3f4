import { CREDITS, code, date, whole } from './common.js';
import type { Dataset } from './dataset.js';

export const faaRegistry: Dataset = {
  name: 'faa-registry',
  title: 'FAA aircraft registry',
  file: 'MASTER.txt from the FAA registry',
  credit: CREDITS.faa,
  table: 'faa_registrations',
  description:
    'Aircraft on the US register, without their owners. Join to `aircraft_models` by `model_code`.',
  key: ['tail_number'],
  needs: [['tail_number'], ['model_code']],
  unquoted: true,
  fields: [
    code('tail_number', "The aircraft's registration, with the N that the FAA leaves out.", ['n-number'], {
      required: true,
      numeral: true,
      format: { pattern: 'N?[0-9][0-9A-Z]{0,4}', expected: 'a US registration' },
      compute: `'N' || ltrim(tail_number, 'N')`,
    }),
    code('model_code', 'FAA manufacturer, model and series code.', ['mfr mdl code'], { digits: 7 }),
    whole('year_built', 'Year of manufacture.', ['year mfr'], { compute: 'nullif(year_built, 0)' }),
    date('issue_date', 'Day the registration was issued.', ['cert issue date']),
  ],
};
