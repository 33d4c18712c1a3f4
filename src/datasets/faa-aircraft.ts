import { CREDITS, code, text, whole } from './common.js';
import type { Dataset } from './dataset.js';

export const faaAircraft: Dataset = {
  name: 'acftref',
  title: 'FAA aircraft reference',
  file: 'ACFTREF.txt from the FAA registry',
  credit: CREDITS.faa,
  table: 'aircraft_models',
  description: 'Aircraft models in the FAA registry. A manufacturer and model may appear more than once.',
  revision: 2,
  key: ['model_code'],
  needs: [['model_code'], ['manufacturer'], ['model'], ['seats']],
  unquoted: true,
  companions: /^(MASTER|ENGINE|DEREG|DEALER|DOCINDEX|RESERVED)\.txt$/i,
  fields: [
    code('model_code', 'FAA manufacturer, model and series code.', ['code'], { required: true, digits: 7 }),
    text('manufacturer', 'Manufacturer.', ['mfr']),
    text('model', 'Model and series.'),
    code(
      'aircraft_type_code',
      '4 and 5 are fixed wing, 6 rotorcraft; see the FAA for others.',
      ['type-acft'],
      { numeral: true },
    ),
    whole('engine_type_code', '1 piston, 2 turboprop, 4 turbojet, 5 turbofan; see the FAA for others.', [
      'type-eng',
    ]),
    whole('category_code', '1 land, 2 sea, 3 amphibian.', ['ac-cat']),
    whole('certification_code', '0 type certificated, 1 not, 2 light sport.', ['build-cert-ind']),
    whole('engines', 'Number of engines.', ['no-eng']),
    whole('seats', 'Most seats.', ['no-seats']),
    code('weight_class', 'CLASS 1 to 4, by maximum take-off weight.', ['ac-weight']),
    whole('cruise_speed_mph', 'Average cruising speed; missing where the file has 0.', ['speed'], {
      compute: 'nullif(cruise_speed_mph, 0)',
    }),
  ],
};
