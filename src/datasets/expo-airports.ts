import { CREDITS, code, coordinates, text } from './common.js';
import type { Dataset } from './dataset.js';
import { fromDataExpo } from './publishers.js';

export const expoAirports: Dataset = {
  name: 'expo-airports',
  title: 'Data Expo airports',
  file: 'airports.csv from the Data Expo',
  credit: CREDITS.dataExpo,
  publishers: [fromDataExpo('airports.csv')],
  table: 'expo_airports',
  description: 'US airports by the code that on-time files use.',
  revision: 2,
  // Copies that went through Excel have turned 0E0 and 0E8 into one code, so a code may repeat.
  key: ['airport_code', 'name', 'city', 'state_code', 'country', 'latitude', 'longitude'],
  needs: [['airport_code'], ['name'], ['state_code'], ['latitude'], ['longitude']],
  fields: [
    code('airport_code', 'IATA or FAA code.', ['iata', 'iata code'], { required: true, hasLetter: true }),
    text('name', 'Airport name.', ['airport']),
    text('city', 'City.'),
    code('state_code', 'State.', ['state']),
    text('country', 'Country.'),
    ...coordinates(),
  ],
};
