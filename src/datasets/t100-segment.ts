import { periodLabel, WHOLE_YEAR } from '../schema/period.js';
import { columnsOf, type Table } from '../schema/table.js';
import {
  BTS_AIRPORT_CODES,
  btsAirport,
  CARRIER_SUFFIX,
  CREDITS,
  carrierCode,
  clearing,
  code,
  TRAFFIC_YEARS,
  text,
  whole,
} from './common.js';
import type { Dataset, Field } from './dataset.js';
import { BTS_FORM, type Publisher } from './publishers.js';
import { unknownAirports, unknownCarriers } from './quality-checks.js';

function measure(
  name: string,
  description: string,
  headers: string[] = [],
  more: Partial<Field> = {},
): Field {
  return whole(name, description, headers, { type: 'bigint', range: [0, 1e12], ...more });
}

function endOfSegment(end: 'origin' | 'dest'): Field[] {
  return [
    ...btsAirport(end),
    whole(`${end}_market_id`, 'BTS id of its city market.', [`${end} city market id`]),
    code(`${end}_country`, 'Its ISO country code, from the file or else Master Coordinate.', [], {
      keepsNA: true,
    }),
    text(`${end}_country_name`, 'Its country.', [], { transient: true }),
    whole(`${end}_wac`, 'Its world area code; those below 100 are in the US.', [], { transient: true }),
  ];
}

function isInUs(end: string): string {
  return `coalesce(${end}_country = 'US', lower(${end}_country_name) = 'united states', ${end}_wac < 100, true)`;
}

const COUNTRIES = ['origin_country', 'dest_country'];

function isUsSpelledOut(name: string): string {
  const spellings = 'u[.]?s([.]|[.]?a[.]?)|u[.]s|united states( of america)?';
  return `strlen(${name}) > 2 and regexp_full_match(lower(trim(${name})), '${spellings}')`;
}

/** The file's own word, else Master Coordinate's for the airport's id, else for its code. */
function countryOf(end: string): string {
  return `coalesce(piece.${end}_country,
    (select country_code from bts_airports where airport_id = piece.${end}_airport_id),
    (select country_code from bts_airports where holds_code and airport_code = piece.${end}))`;
}

/** T-100 Market has none of these. */
const ONLY_IN_SEGMENT = [
  ...['seats', 'departures_performed', 'departures_scheduled', 'payload_lb', 'ramp_to_ramp_min'],
  ...['air_time_min', 'aircraft_code', 'aircraft_group', 'aircraft_config'],
];

export const CARRIERS: Table = {
  name: 'carriers',
  description: 'One row for each carrier in `segments`, under its latest name.',
  columns: columnsOf({
    carrier_code: ['varchar', 'BTS unique carrier code.'],
    name: ['varchar', 'Name in the latest month that gives one.'],
    airline_id_dot: ['integer', 'US DOT id of the carrier.'],
    named_in: ['date', 'First day of that month.'],
  }),
};

const FROM_BTS: Publisher = {
  name: 't100',
  summary: 'BTS T-100 Segment, all carriers, by year or month, from 1990',
  covers: { first: { year: 1990, month: 1 }, example: '2018' },
  each: ['year', 'month'],
  feed: { revisedForMonths: 12 },
  fileOf: ({ year, month }) => ({
    fileName: `t100-${periodLabel({ year, month })}.zip`,
    address: {
      btsForm: `${BTS_FORM}?gnoyr_VQ=FMG&QO_fu146_anzr=Nv4+Pn44vr45`,
      year,
      month: month === WHOLE_YEAR ? 'All' : month,
    },
  }),
};

export const t100Segment: Dataset = {
  name: 't100-segment',
  title: 'T-100 Segment',
  file: 'a T-100 Segment download from BTS, such as T_T100_SEGMENT_ALL_CARRIER.csv',
  credit: CREDITS.bts,
  publishers: [FROM_BTS],
  table: 'segments',
  description: 'Monthly traffic by carrier, non-stop segment, aircraft type and class of service.',
  headline: 'T-100 traffic records',
  period: 'month',
  addsUp: {
    identity: [['carrier_code'], ['aircraft_code'], ['service_class']],
    details: ['carrier_entity', 'aircraft_code', 'aircraft_config', 'service_class'],
    sums: [
      ...['departures_scheduled', 'departures_performed', 'seats', 'passengers', 'payload_lb'],
      ...['freight_lb', 'mail_lb', 'ramp_to_ramp_min', 'air_time_min'],
    ],
  },
  quality: {
    wholeYears: true,
    checks: [
      unknownAirports('segments'),
      unknownCarriers('segments'),
      {
        finding: 'rows with more passengers than seats',
        sql: `select origin || '-' || dest as example, count(*) as n from segments where passengers > seats group by 1`,
      },
    ],
  },
  revision: 2,
  key: [
    'quarter',
    'carrier_code',
    'carrier_entity',
    'origin',
    'dest',
    'aircraft_code',
    'aircraft_config',
    'service_class',
  ],
  needs: [['origin', 'origin_airport_id'], ['dest', 'dest_airport_id'], ['passengers'], ['year']],
  doubt: (sample) =>
    ONLY_IN_SEGMENT.some((name) => sample.has(name))
      ? undefined
      : 'it has neither seats, departures nor aircraft, so it looks like T-100 Market, whose passengers are ' +
        'counted by journey and cannot be added to those of segments. Download T-100 Segment instead',
  airportCodes: BTS_AIRPORT_CODES,
  fields: [
    whole('year', 'Year.', [], { required: true, range: TRAFFIC_YEARS }),
    whole('month', 'Month.', [], {
      required: true,
      range: [1, 12],
      compute: `if(in_file(month), month, ${WHOLE_YEAR})`,
    }),
    whole('quarter', 'Quarter of the year.', [], {
      range: [1, 4],
      compute: 'coalesce((month + 2) // 3, quarter)',
    }),
    carrierCode(['unique carrier', 'carrier']),
    text('carrier_name', 'Carrier name.', ['unique carrier name'], { transient: true }),
    whole('airline_id_dot', 'US DOT id of the carrier.', ['airline id']),
    code('carrier_entity', "The carrier's reporting unit.", ['unique carrier entity'], {
      numeral: true,
      digits: 5,
    }),
    code('carrier_region', "That unit's region of operation.", ['region']),
    ...endOfSegment('origin'),
    ...endOfSegment('dest'),
    {
      name: 'is_domestic',
      type: 'boolean',
      description:
        'Both ends are in the US, by the countries or world area codes in the file, or else Master Coordinate; true if none says.',
      compute: `${isInUs('origin')} and ${isInUs('dest')}`,
    },
    code('service_class', 'F is scheduled passenger service, G scheduled cargo, L and P their charters.', [
      'class',
    ]),
    {
      name: 'is_scheduled',
      type: 'boolean',
      description: 'The class is one of scheduled service: A, C, E, F, G or their total K.',
      compute: `service_class in ('A', 'C', 'E', 'F', 'G', 'K')`,
    },
    code('aircraft_code', 'BTS aircraft type, three digits.', ['aircraft type'], {
      numeral: true,
      digits: 3,
    }),
    whole('aircraft_group', 'BTS aircraft group.'),
    whole('aircraft_config', '1 passenger, 2 freight, 3 combined, 4 seaplane.'),
    measure('departures_scheduled', 'Departures scheduled.'),
    measure('departures_performed', 'Departures flown.'),
    measure('seats', 'Seats flown.'),
    measure('passengers', 'Passengers on board.'),
    measure('payload_lb', 'Available payload in pounds.', ['payload']),
    measure('freight_lb', 'Freight in pounds.', ['freight']),
    measure('mail_lb', 'Mail in pounds.', ['mail']),
    whole('distance_mi', 'Distance between the airports in statute miles.', ['distance'], {
      range: [0, 25000],
    }),
    measure('ramp_to_ramp_min', 'Gate-to-gate minutes of all departures.', ['ramp to ramp', 'ramp time']),
    measure('air_time_min', 'Airborne minutes of all departures.', ['air time']),
  ],
  corrections: [
    CARRIER_SUFFIX,
    {
      name: 'us-spelled-out',
      description:
        'A country code such as `USA` or `U.S.` is stored as `US`, so that the row counts as domestic.',
      when: COUNTRIES.map(isUsSpelledOut).join(' or '),
      set: Object.fromEntries(COUNTRIES.map((name) => [name, `if(${isUsSpelledOut(name)}, 'US', ${name})`])),
    },
    clearing(
      'unreported-time',
      'A time of 0 for departures that were flown, as foreign carriers report, is stored as missing.',
      ['ramp_to_ramp_min', 'air_time_min'].map((name) => [name, `${name} = 0 and departures_performed > 0`]),
    ),
  ],
  completions: [
    {
      lacking: ['origin_country', 'dest_country'],
      lookUp: 'bts_airports',
      meanwhile: {
        unless: ['origin', 'dest'].flatMap((end) => [`${end}_country`, `${end}_country_name`, `${end}_wac`]),
        assumed:
          'it has no countries, so all its traffic counts as domestic until Master Coordinate is loaded',
      },
      set: {
        origin_country: countryOf('origin'),
        dest_country: countryOf('dest'),
        is_domestic: `is_domestic and coalesce(${countryOf('origin')}, 'US') = 'US' and coalesce(${countryOf('dest')}, 'US') = 'US'`,
      },
    },
  ],
  extract: {
    table: CARRIERS,
    fromSource: `
      select carrier_code, carrier_name as name, airline_id_dot, make_date(year, greatest(month, 1), 1) as named_in
      from rows where carrier_code is not null
      qualify row_number() over (
        partition by carrier_code order by carrier_name is null, named_in desc, carrier_name, airline_id_dot
      ) = 1`,
    combine: `
      select * from extracts
      qualify row_number() over (partition by carrier_code order by name is null, named_in desc, sequence desc) = 1`,
  },
};
