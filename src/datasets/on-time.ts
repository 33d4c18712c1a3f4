import { periodLabel } from '../schema/period.js';
import {
  BTS_AIRPORT_CODES,
  btsAirport,
  CREDITS,
  carrierCode,
  code,
  date,
  flag,
  orMissing,
  SHAPES,
  TRAFFIC_YEARS,
  whole,
} from './common.js';
import type { Dataset, Field } from './dataset.js';
import { CLOCKS, FLIGHT_CORRECTIONS, USUAL_FLIGHT } from './flight-corrections.js';
import { BTS_FORM, fromDataExpo, type Publisher } from './publishers.js';
import { unknownAirports, unknownCarriers } from './quality-checks.js';
import { AIRPORTS_WITHOUT_ZONE, UTC_TIME_FIELDS } from './utc-times.js';

/** No report rests on these, so a bad value in one costs that value and not the flight. */
const EXTRA: Partial<Field> = { since: 2, lenient: true };
/** What filling a table's gaps with 0 leaves in a code. */
const ZERO_FOR_NONE: Partial<Field> = { missing: ['0'], numeral: true };
const MARKETING_CARRIER = [
  'mkt unique carrier',
  'marketing airline network',
  'mkt carrier',
  'iata code marketing airline',
];

/** Some years count on past midnight, as in 2530. */
function clock(name: string, what: string, headers: string[], more: Partial<Field> = {}): Field {
  return whole(name, `${what}, local time as hhmm; midnight is 0.`, headers, {
    time: 'clock',
    range: [0, 2959],
    ...more,
  });
}

function minutes(name: string, description: string, headers: string[], more: Partial<Field> = {}): Field {
  return whole(name, description, headers, { time: 'minutes', ...more });
}

const DATE_FROM_PARTS = 'make_date(year, month, 1) + (day_of_month - 1)';
const DATE = `coalesce(flight_date, ${DATE_FROM_PARTS})`;

const FORM = `${BTS_FORM}?gnoyr_VQ=FGJ&QO_fu146_anzr=b0-gvzr`;
const PREZIP = 'https://transtats.bts.gov/PREZIP/On_Time_Reporting_Carrier_On_Time_Performance_1987_present';
const FIRST_MONTH = { year: 1987, month: 10 };

const FROM_BTS: Publisher = {
  name: 'on-time',
  summary: 'BTS on-time flights, a file a month, from 1987-10',
  covers: { first: FIRST_MONTH, example: '2024-01..2024-06' },
  each: ['month'],
  feed: { revisedForMonths: 3 },
  fileOf: ({ year, month }) => ({
    fileName: `on-time-${periodLabel({ year, month })}.zip`,
    page: FORM,
    // BTS has no pre-zipped files for the 1990s.
    address:
      year < 1990 || year > 1999
        ? { url: `${PREZIP}_${year}_${month}.zip` }
        : { btsForm: FORM, year, month, ticksAllFirst: true },
  }),
};

const FROM_DATA_EXPO: Publisher = {
  name: 'data-expo',
  summary: 'a year of the Data Expo (1987 to 2008) and its three look-ups',
  covers: { first: FIRST_MONTH, last: { year: 2008, month: 4 }, example: '2008' },
  each: ['year'],
  fileOf: ({ year }) => fromDataExpo(`${year}.csv.bz2`),
};

export const onTime: Dataset = {
  name: 'on-time',
  title: 'On-time flights',
  file: 'on-time flights from BTS or the Data Expo, such as 2008.csv.bz2',
  credit: CREDITS.bts,
  publishers: [FROM_BTS, FROM_DATA_EXPO],
  table: 'flights',
  description: 'One row for each scheduled US domestic flight, cancelled ones included.',
  headline: 'flights',
  revision: 2,
  period: 'month',
  addsUp: {
    identity: [['carrier_code'], ['flight_number', 'scheduled_departure_hhmm']],
    details: ['flight_number', 'scheduled_departure_hhmm'],
    marks: ['tail_number', 'scheduled_arrival_hhmm'],
  },
  quality: {
    checks: [unknownAirports('flights'), unknownCarriers('flights'), AIRPORTS_WITHOUT_ZONE],
    everyDayIn: 'flight_date',
  },
  key: ['flight_date', 'carrier_code', 'flight_number', 'origin', 'dest', 'scheduled_departure_hhmm'],
  needs: [
    ['origin', 'origin_airport_id'],
    ['dest', 'dest_airport_id'],
    ['flight_date', 'year+month+day_of_month'],
  ],
  positions: [
    [
      ...[
        'year',
        'month',
        'day_of_month',
        'day_of_week',
        ...CLOCKS,
        'carrier_code',
        'flight_number',
        'tail_number',
      ],
      ...['elapsed_min', 'scheduled_elapsed_min', 'air_time_min', 'arrival_delay_min', 'departure_delay_min'],
      ...['origin', 'dest', 'distance_mi', 'taxi_in_min', 'taxi_out_min', 'cancelled', 'cancellation_code'],
      ...['diverted', 'carrier_delay_min', 'weather_delay_min', 'nas_delay_min', 'security_delay_min'],
      'late_aircraft_delay_min',
    ],
  ],
  shape: {
    year: /^(19|20)\d\d([.,]0+)?$|e\+?0?3$/i,
    month: SHAPES.whole,
    day_of_month: SHAPES.whole,
    origin: /^[A-Z]\w\w$/i,
    dest: /^[A-Z]\w\w$/i,
    distance_mi: orMissing(SHAPES.number),
  },
  airportCodes: BTS_AIRPORT_CODES,
  fields: [
    date('flight_date', 'Day of the scheduled departure.', ['fl date', 'date'], {
      required: true,
      compute: DATE,
    }),
    whole('year', 'Year.', [], { range: TRAFFIC_YEARS, compute: 'coalesce(year, year(flight_date))' }),
    whole('month', 'Month.', [], { range: [1, 12], compute: 'coalesce(month, month(flight_date))' }),
    whole('day_of_month', 'Day of the month.', ['day'], {
      range: [1, 31],
      compute: 'coalesce(day_of_month, day(flight_date))',
    }),
    {
      name: 'day_of_week',
      type: 'integer',
      description: 'Monday is 1, Sunday 7.',
      compute: `isodow(${DATE})`,
    },
    carrierCode([
      ...[
        'op unique carrier',
        'unique carrier',
        'reporting airline',
        'operating airline',
        'op carrier',
        'carrier',
      ],
      ...['iata code reporting airline', 'iata code operating airline', 'airline code'],
      ...MARKETING_CARRIER,
      'airline',
    ]),
    code(
      'flight_number',
      'Flight number.',
      [
        ...[
          'op carrier fl num',
          'flight number reporting airline',
          'flight number operating airline',
          'flight num',
        ],
        ...['fl num', 'fl number', 'flight', 'mkt carrier fl num', 'flight number marketing airline'],
      ],
      { numeral: true, isNumber: true },
    ),
    code('tail_number', "The aircraft's registration.", ['tail num'], {
      // The last is UNKNOW as the files of 2001 garble it.
      missing: ['UNKNOW', 'UNKNOWN', '0', '000000', 'ÄNKNOÆ'],
    }),
    ...btsAirport('origin', ['origin airport', 'origin airport code', 'origin code', 'origin iata']),
    ...btsAirport('dest', [
      'destination airport',
      'dest airport',
      'destination',
      ...['destination airport code', 'dest airport code', 'dest code', 'dest iata'],
    ]),
    clock('scheduled_departure_hhmm', 'Scheduled departure', [
      'crs dep time',
      'scheduled departure',
      'sched dep time',
    ]),
    clock('departure_hhmm', 'Departure from the gate', ['dep time', 'departure time']),
    clock('scheduled_arrival_hhmm', 'Scheduled arrival', [
      'crs arr time',
      'scheduled arrival',
      'sched arr time',
    ]),
    clock('arrival_hhmm', 'Arrival at the gate', ['arr time', 'arrival time']),
    {
      name: 'departure_day_offset',
      type: 'integer',
      description:
        'Days from `flight_date` to the actual departure: 1 if it slipped past midnight, -1 if before.',
      // BTS writes the midnight that ends the day as 2400, which is 0 by now.
      compute: `floor((if(scheduled_departure_hhmm = 0, 1440, scheduled_departure_hhmm
        - scheduled_departure_hhmm // 100 * 40) + departure_delay_min) / 1440e0)`,
    },
    minutes('departure_delay_min', 'Minutes late leaving; negative if early.', [
      'dep delay',
      'departure delay',
    ]),
    minutes('arrival_delay_min', 'Minutes late arriving; negative if early.', ['arr delay', 'arrival delay']),
    minutes('minutes_late', 'Arrival delay, 0 if early.', ['arr delay new', 'arr delay minutes'], {
      transient: true,
    }),
    flag('arrived_late', 'Arrived 15 minutes late or more; missing if it did not arrive.', ['arr del15'], {
      compute: 'coalesce(arrival_delay_min >= 15, minutes_late >= 15, arrived_late)',
    }),
    {
      name: 'arrival_recorded',
      type: 'boolean',
      description: "The flight's file has a column for the arrival delay.",
      compute: 'in_file(arrival_delay_min) or in_file(minutes_late) or in_file(arrived_late)',
    },
    minutes('scheduled_elapsed_min', 'Scheduled gate-to-gate minutes.', [
      'crs elapsed time',
      'scheduled time',
    ]),
    minutes('elapsed_min', 'Gate-to-gate minutes.', ['actual elapsed time', 'elapsed time']),
    minutes('air_time_min', 'Airborne minutes.', ['air time']),
    minutes('taxi_out_min', 'Minutes from gate to take-off; recorded from 1995.', ['taxi out']),
    minutes('taxi_in_min', 'Minutes from landing to gate; recorded from 1995.', ['taxi in']),
    whole('distance_mi', 'Distance between the airports in statute miles.', ['distance'], {
      range: [0, 25000],
    }),
    flag(
      'cancelled',
      'The flight was cancelled. In a file that does not say, it never departed.',
      ['canceled'],
      {
        compute: `case
        when in_file(cancelled) then cancelled
        when in_file(departure_hhmm) or in_file(departure_delay_min)
          then coalesce(departure_hhmm, departure_delay_min, arrival_hhmm, arrival_delay_min) is null end`,
      },
    ),
    code(
      'cancellation_code',
      'A carrier, B weather, C airspace system, D security.',
      ['cancellation reason'],
      ZERO_FOR_NONE,
    ),
    flag('diverted', 'The flight landed elsewhere.'),
    ...[
      ['carrier', 'the carrier', 'airline delay'],
      ['weather', 'extreme weather'],
      ['nas', 'the national airspace system', 'air system delay'],
      ['security', 'security'],
      ['late_aircraft', 'the late arrival of the aircraft'],
    ].map(([cause, blame, ...headers]) =>
      minutes(
        `${cause}_delay_min`,
        `Minutes of delay due to ${blame}; recorded from June 2003 for late arrivals.`,
        [...[`${cause} delay`, `delay due ${cause}`, ...headers]],
      ),
    ),
    {
      name: 'weather_delay_recorded',
      type: 'boolean',
      description: "The flight's file has the weather delay column, so a missing value means no such delay.",
      compute: 'in_file(weather_delay_min)',
    },
    clock('wheels_off_hhmm', 'Take-off', ['wheels off'], EXTRA),
    clock('wheels_on_hhmm', 'Landing', ['wheels on'], EXTRA),
    code(
      'marketing_carrier_code',
      "The carrier that sold the flight; only in BTS's marketing-carrier files.",
      MARKETING_CARRIER,
      { since: 2, keepsNA: true, sharesHeader: true },
    ),
    code('diverted_to', 'Code of the airport where a diverted flight first landed.', ['div1 airport'], {
      ...ZERO_FOR_NONE,
      since: 2,
    }),
    flag(
      'diverted_reached_dest',
      'A diverted flight went on to its destination.',
      ['div reached dest'],
      EXTRA,
    ),
    whole(
      'stated_day_offset',
      'The next column, in a file that airlake wrote.',
      ['scheduled departure day offset'],
      {
        transient: true,
        range: [0, 1],
      },
    ),
    {
      name: 'scheduled_departure_day_offset',
      type: 'integer',
      description:
        'Days from `flight_date` to the scheduled departure: 1 if the file has it at 2400 or later.',
      since: 2,
      compute: `case when in_file(scheduled_departure_hhmm)
        then coalesce(stated_day_offset, cast(scheduled_departure_hhmm_raw >= 2400 as integer)) end`,
    },
    ...UTC_TIME_FIELDS,
  ],
  checks: [
    {
      failsWhen: `day_of_month > 28 and month(${DATE_FROM_PARTS}) <> month`,
      reason: 'the month has no such day',
    },
    {
      failsWhen: `year(flight_date) <> year or month(flight_date) <> month or day(flight_date) <> day_of_month`,
      reason: 'the date disagrees with the year, month or day beside it',
    },
    {
      failsWhen: `year(flight_date) not between ${TRAFFIC_YEARS.join(' and ')}`,
      reason: `the date is not in the years ${TRAFFIC_YEARS.join(' to ')}`,
    },
  ],
  corrections: FLIGHT_CORRECTIONS,
  usual: USUAL_FLIGHT,
};
