import { namesEndInYears } from './carrier-history.js';
import { CARRIER_SUFFIX, CREDITS, carrierCode, shareMatching, text } from './common.js';
import type { Dataset } from './dataset.js';
import { fromDataExpo } from './publishers.js';

export const carrierNames: Dataset = {
  name: 'carrier-names',
  title: 'Carrier names',
  file: 'carriers.csv from the Data Expo or L_UNIQUE_CARRIERS.csv from BTS',
  credit: CREDITS.bts,
  publishers: [
    {
      name: 'carriers',
      summary: 'BTS carrier names',
      fileName: 'L_UNIQUE_CARRIERS.csv',
      address: { url: 'https://www.transtats.bts.gov/Download_Lookup.asp?Y11x72=Y_haVdhR_PNeeVRef' },
    },
    fromDataExpo('carriers.csv'),
  ],
  table: 'carrier_names',
  description: 'The name for each BTS unique carrier code.',
  revision: 2,
  key: ['carrier_code'],
  needs: [['carrier_code'], ['name']],
  // BTS lists airports ("City, ST: Name"), states and countries under the same header.
  doubt: (sample) => {
    const codes = sample.get('carrier_code');
    const names = sample.get('name');
    const fits =
      !namesEndInYears(sample) &&
      shareMatching(codes, /^(?!\d+$)\w{2,3}( ?\(\d+\))?$/) > 0.6 &&
      shareMatching(names, /, .*: /) < 0.5 &&
      shareMatching(names, /air|avia|aer|jet|fly|lines|express|\b(inc|ltd|llc|corp)\b/i) > 0.2;
    return fits ? undefined : 'its values do not look like carriers';
  },
  fields: [
    carrierCode(['code', 'iata code', 'unique carrier', 'op unique carrier', 'airline code', 'carrier'], {
      required: true,
    }),
    text('name', 'Carrier name.', [
      'description',
      'unique carrier name',
      'carrier name',
      'airline name',
      'airline',
    ]),
  ],
  corrections: [CARRIER_SUFFIX],
};
