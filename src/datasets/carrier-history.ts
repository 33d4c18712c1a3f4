import { CREDITS, carrierCode, shareMatching, text, whole } from './common.js';
import type { Dataset, Field } from './dataset.js';

/** The end of `Envoy Air (2014 - )` and of `USAir (1988 - 1997)`. */
const YEARS = ' *\\( *([0-9]{4}) *[-–] *([0-9]{4})? *\\)$';

export function namesEndInYears(sample: ReadonlyMap<string, string[]>): boolean {
  return shareMatching(sample.get('name'), new RegExp(YEARS)) > 0.5;
}

function yearInName(name: string, description: string, place: 1 | 2, more: Partial<Field> = {}): Field {
  const compute = `coalesce(${name}, try_cast(regexp_extract("name", '${YEARS}', ${place}) as integer))`;
  return whole(name, description, [], { compute, ...more });
}

export const carrierHistory: Dataset = {
  name: 'carrier-history',
  title: 'Carrier history',
  file: 'L_CARRIER_HISTORY.csv from BTS',
  credit: CREDITS.bts,
  table: 'carrier_history',
  description: 'Every name that each carrier code has stood for, with its years.',
  key: ['carrier_code', 'name', 'first_year', 'last_year'],
  needs: [['carrier_code'], ['name']],
  doubt: (sample) =>
    namesEndInYears(sample) || sample.has('first_year') ? undefined : 'its names do not end in years',
  fields: [
    carrierCode(['code', 'carrier'], {
      required: true,
      description: 'The code that the carrier used then. Another may have had it before or since.',
    }),
    text('name', 'Carrier name.', ['description'], {
      required: true,
      compute: `regexp_replace("name", '${YEARS}', '')`,
    }),
    yearInName('first_year', 'First year of the name.', 1),
    yearInName('last_year', 'Last year of the name; missing while it is in use.', 2),
  ],
};
