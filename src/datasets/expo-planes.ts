import { CREDITS, code, date, text, whole } from './common.js';
import type { Dataset } from './dataset.js';
import { fromDataExpo } from './publishers.js';

const NONE = { missing: ['None'] };

export const expoPlanes: Dataset = {
  name: 'plane-data',
  title: 'Data Expo plane data',
  file: 'plane-data.csv from the Data Expo',
  credit: CREDITS.dataExpo,
  publishers: [fromDataExpo('plane-data.csv')],
  table: 'aircraft_registrations',
  description: 'Individual aircraft by tail number. Some have nothing but the number.',
  revision: 2,
  key: ['tail_number'],
  needs: [['tail_number'], ['manufacturer'], ['model']],
  keyOnlyRows: true,
  fields: [
    code('tail_number', "The aircraft's registration.", ['tailnum'], {
      required: true,
      format: { pattern: '.*[A-Z0-9].*', expected: 'a tail number' },
    }),
    text('owner_type', 'Kind of owner.', ['type'], NONE),
    text('manufacturer', 'Manufacturer.', [], NONE),
    date('issue_date', 'Day the registration was issued.', [], NONE),
    text('model', 'Model.', [], NONE),
    text('status', 'Status of the registration.', [], NONE),
    text('aircraft_type', 'Fixed wing, rotorcraft or balloon.', [], NONE),
    text('engine_type', 'Kind of engine.', ['engine'], NONE),
    whole('year_built', 'Year of manufacture.', ['manufacture year', 'year mfr', 'year'], NONE),
  ],
  corrections: [
    {
      name: 'year-zero',
      description: 'The year of manufacture 0000 is stored as missing.',
      when: 'year_built = 0',
      set: { year_built: 'null' },
    },
  ],
};
