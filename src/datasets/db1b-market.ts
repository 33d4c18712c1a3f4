import { numberInYear, periodLabel } from '../schema/period.js';
import {
  BTS_AIRPORT_CODES,
  btsAirport,
  CARRIER_SUFFIX,
  CREDITS,
  carrierCode,
  clearing,
  code,
  flag,
  TRAFFIC_YEARS,
  text,
  whole,
} from './common.js';
import type { Dataset, Field } from './dataset.js';
import type { Publisher } from './publishers.js';
import { unknownAirports, unknownCarriers } from './quality-checks.js';

function endOfJourney(end: 'origin' | 'dest'): Field[] {
  return [
    ...btsAirport(end),
    whole(`${end}_market_id`, 'BTS id of its city market.', [`${end} city market id`]),
  ];
}

function serial(name: string, description: string, header: string): Field {
  return whole(name, description, [header], { type: 'bigint' });
}

function miles(name: string, description: string, headers: string[]): Field {
  return whole(name, description, headers, { range: [0, 100_000] });
}

/** A spreadsheet keeps six digits of a number that has twelve or more. */
function isRounded(id: string): string {
  return `(${id} >= 100000000000 and ${id} % 1000000 = 0)`;
}

const FROM_BTS: Publisher = {
  name: 'db1b',
  summary: 'BTS DB1B Market, a 10 % sample of fares, by quarter, 1993 to 2025-Q2',
  covers: { first: { year: 1993, month: 1 }, last: { year: 2025, month: 6 }, example: '2024-Q1' },
  each: ['quarter'],
  fileOf: (period) => ({
    fileName: `db1b-market-${periodLabel(period)}.zip`,
    address: {
      url: `https://transtats.bts.gov/PREZIP/Origin_and_Destination_Survey_DB1BMarket_${period.year}_${numberInYear(period)}.zip`,
    },
  }),
};

export const db1bMarket: Dataset = {
  name: 'db1b-market',
  title: 'DB1B Market',
  file: 'a DB1B Market download from BTS, such as Origin_and_Destination_Survey_DB1BMarket_2024_1.zip',
  credit: CREDITS.bts,
  publishers: [FROM_BTS],
  table: 'fares',
  description:
    'A 10 % sample of domestic tickets: a row for each direction of a journey, which may stand for several passengers.',
  headline: 'sampled fares',
  period: 'quarter',
  addsUp: { id: 'journey_id', identity: [] },
  key: ['itinerary_id', 'origin', 'dest', 'carrier_code'],
  needs: [
    ['origin', 'origin_airport_id'],
    ['dest', 'dest_airport_id'],
    ['passengers'],
    ['fare_usd'],
    ['year'],
    ['quarter'],
  ],
  ownHeaders: [
    'itin id',
    'mkt id',
    'mkt fare',
    'market fare',
    'mkt coupons',
    'market coupons',
    'tk carrier',
    'ticket carrier',
  ],
  doubt: (sample) =>
    sample.has('coupon_number')
      ? 'it has a row for each leg, which would count a journey several times'
      : undefined,
  airportCodes: BTS_AIRPORT_CODES,
  quality: {
    checks: [
      unknownAirports('fares'),
      unknownCarriers(`(select carrier_code from fares where carrier_code not in ('99', '--')) as flown`),
      {
        finding: 'rows that do not say if they are bulk fares, and count as ordinary ones',
        sql: `
          select cast(year as varchar) || '-Q' || cast(quarter as varchar) as example, count(*) as n
          from fares where is_bulk is null group by 1`,
      },
    ],
  },
  fields: [
    whole('year', 'Year.', [], { required: true, range: TRAFFIC_YEARS }),
    whole('quarter', 'Quarter of the year.', [], { required: true, range: [1, 4] }),
    serial('journey_id', "BTS's MktID, which names the row.", 'mkt id'),
    serial('itinerary_id', "BTS's ItinID, which the directions of one ticket share.", 'itin id'),
    ...endOfJourney('origin'),
    ...endOfJourney('dest'),
    code('airports', 'Every airport on the way, as `BOS:ORD:SFO`.', ['airport group']),
    whole('coupons', 'Flights taken. A stop with no change of flight needs no further coupon.', [
      'mkt coupons',
      'market coupons',
    ]),
    whole('coupon_number', 'Only DB1B Coupon has it.', ['seq num'], { transient: true }),
    carrierCode(['tk carrier', 'ticket carrier'], {
      description: 'The ticketing carrier. `99` is no airline: the carrier changes on the way.',
      numeral: true,
    }),
    code('operating_carrier_code', 'The carrier that flew, or `99`.', ['op carrier', 'operating carrier'], {
      numeral: true,
      keepsNA: true,
    }),
    code('reporting_carrier_code', 'The carrier that reported it.', ['rp carrier', 'reporting carrier'], {
      keepsNA: true,
    }),
    whole(
      'passengers',
      'Passengers in the sample. Weight every mean by it, and take it ten times for a total.',
      [],
      {
        required: true,
        range: [0, 1e6],
      },
    ),
    text('fare_usd', 'What one passenger paid for this direction, with taxes.', ['mkt fare', 'market fare'], {
      type: 'double',
      isMoney: true,
      required: true,
      range: [0, 1e7],
    }),
    flag('is_bulk', "A tour operator's ticket, whose price says little.", ['bulk fare']),
    miles('nonstop_mi', 'Statute miles between origin and destination.', ['non stop miles']),
    miles('flown_mi', 'Statute miles flown.', ['mkt miles flown', 'market miles flown']),
    miles('distance_mi', 'Statute miles travelled, those on the ground included.', [
      'mkt distance',
      'market distance',
    ]),
  ],
  corrections: [
    CARRIER_SUFFIX,
    {
      ...clearing(
        'rounded-id',
        'An id that a spreadsheet has rounded, as to 2.02212E+13, is stored as missing.',
        [
          ['journey_id', isRounded('journey_id')],
          ['itinerary_id', `${isRounded('itinerary_id')} and coalesce(${isRounded('journey_id')}, true)`],
        ],
      ),
      isTold: true,
    },
  ],
};
