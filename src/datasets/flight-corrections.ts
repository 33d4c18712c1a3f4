import { CARRIER_SUFFIX, clearing } from './common.js';
import type { Correction, Usual } from './dataset.js';

export const CLOCKS = [
  'departure_hhmm',
  'scheduled_departure_hhmm',
  'arrival_hhmm',
  'scheduled_arrival_hhmm',
];
const ALL_CLOCKS = [...CLOCKS, 'wheels_off_hhmm', 'wheels_on_hhmm'];
const EXTRAS = ['wheels_off_hhmm', 'wheels_on_hhmm', 'diverted_reached_dest'];
const CAUSES = ['carrier', 'weather', 'nas', 'security', 'late_aircraft'].map(
  (cause) => `${cause}_delay_min`,
);
/** What only a flight that has landed can have. */
const OF_ARRIVAL = [
  ...['arrival_hhmm', 'arrival_delay_min', 'minutes_late', 'wheels_on_hhmm'],
  ...['elapsed_min', 'air_time_min', 'taxi_in_min', ...CAUSES],
];

/** No flight is this long. A clock that wrapped at midnight is out by 1440, which lands beyond these bounds. */
const LONGEST_MIN = 1200;
const EARLIEST_MIN = -720;
const DELAY_PLACEHOLDER = 9999;

type Condition = [field: string, isWrong: string];

function each(fields: string[], test: string): Condition[] {
  return fields.map((field) => [field, `${field} ${test}`]);
}

function outside(fields: string[], min: number, max: number): Condition[] {
  return fields.map((field) => [field, `${field} < ${min} or ${field} > ${max}`]);
}

/** BTS writes midnight as 2400, and a flight that is on time at midnight was scheduled for it. */
function isZeroFilled(end: 'departure' | 'arrival'): string {
  return `(${end}_hhmm = 0 and ${end}_delay_min = 0 and scheduled_${end}_hhmm not in (0, 2400))`;
}

/** A cancelled flight may have left the gate and come back, and then has a true departure and taxi-out. */
const NEVER_LEFT = 'coalesce(departure_hhmm, 0) = 0 and coalesce(departure_delay_min, 0) = 0';

const IS_CANCELLED = `(cancelled or cancelled is null and ${isZeroFilled('departure')})`;

const CANCELLED = clearing(
  'cancelled-flight',
  "A cancelled flight's arrival and flying times, and the zeros of one that never left, are stored as missing.",
  [
    ...each([...OF_ARRIVAL, 'arrived_late'], 'is not null'),
    ...each(['departure_hhmm', 'departure_delay_min', 'wheels_off_hhmm'], `= 0 and ${NEVER_LEFT}`),
    ['taxi_out_min', `taxi_out_min = 0 or taxi_out_min > 0 and ${NEVER_LEFT} and in_file(departure_hhmm)`],
  ],
  IS_CANCELLED,
);

const HAS_NO_FLYING_TIME = `(${isZeroFilled('arrival')}
  or arrival_delay_min = 0 and coalesce(elapsed_min, air_time_min) = 0)`;
const HAS_NOT_ARRIVED = `(diverted or (cancelled is null or diverted is null) and ${HAS_NO_FLYING_TIME})`;

const NOT_ARRIVED = clearing(
  'no-arrival',
  'The zeros that stand for the arrival of a flight that was diverted or never arrived are stored as missing.',
  [
    ...each(OF_ARRIVAL, '= 0 and coalesce(arrival_delay_min, 0) = 0'),
    ['arrived_late', 'not arrived_late and coalesce(arrival_delay_min, 0) = 0'],
  ],
  `${HAS_NOT_ARRIVED} and ${IS_CANCELLED} is not true`,
);

/** The zeros of a flight that did not arrive are counted above. */
function isNoFlyingTime(field: string): string {
  const isFilledGap = `${field} = 0 and (${IS_CANCELLED} or ${HAS_NOT_ARRIVED} and coalesce(arrival_delay_min, 0) = 0)`;
  return `${field} < 1 and (${isFilledGap}) is not true or ${field} > ${LONGEST_MIN}`;
}

const IMPOSSIBLE_VALUE = clearing(
  'impossible-value',
  'A duration, delay or distance that cannot be true, such as an air time of 0 or less, is stored as missing.',
  [
    ...outside(['scheduled_elapsed_min'], 1, LONGEST_MIN),
    ['elapsed_min', isNoFlyingTime('elapsed_min')],
    ['air_time_min', `${isNoFlyingTime('air_time_min')} or air_time_min > elapsed_min and elapsed_min > 0`],
    ...outside(['taxi_out_min', 'taxi_in_min'], 0, LONGEST_MIN),
    ...outside(['departure_delay_min', 'arrival_delay_min'], EARLIEST_MIN, DELAY_PLACEHOLDER - 1),
    ...outside(CAUSES, 0, DELAY_PLACEHOLDER - 1),
    ['distance_mi', 'distance_mi = 0'],
  ],
);

function within(fields: string[], min: number, max: number): Usual['bounds'] {
  return Object.fromEntries(fields.map((field) => [field, [min, max]]));
}

export const USUAL_FLIGHT: Usual = {
  bounds: {
    ...within(['cancelled', 'diverted'], 0, 0),
    ...within(ALL_CLOCKS, 1, 2359),
    ...within(['scheduled_elapsed_min', 'elapsed_min', 'air_time_min'], 1, LONGEST_MIN),
    ...within(['taxi_out_min', 'taxi_in_min'], 0, LONGEST_MIN),
    ...within(['departure_delay_min', 'arrival_delay_min'], EARLIEST_MIN, DELAY_PLACEHOLDER - 1),
    ...within(CAUSES, 0, DELAY_PLACEHOLDER - 1),
    ...within(['distance_mi'], 1, Infinity),
  },
  unless: 'air_time_min > elapsed_min',
};

export const FLIGHT_CORRECTIONS: Correction[] = [
  CARRIER_SUFFIX,
  {
    name: 'flight-number-zeros',
    description: 'A flight number such as 0335 is stored as 335.',
    when: `flight_number >= '00' and flight_number < '0:'`,
    set: { flight_number: `regexp_replace(flight_number, '^0+([0-9])', '\\1')` },
    isTold: true,
  },
  clearing(
    'unreadable-extra',
    'A take-off time, landing time or outcome of a diversion that cannot be read is stored as missing.',
    EXTRAS.map((name) => [name, `${name}_unreadable`]),
  ),
  // These come before 2400 becomes 0, so that a 0 is still a filled gap and not midnight.
  ...[CANCELLED, NOT_ARRIVED, IMPOSSIBLE_VALUE].map((correction) => ({ ...correction, isTold: true })),
  clearing(
    'impossible-time',
    'A time with 60 minutes or more, such as 1375, is stored as missing.',
    each(ALL_CLOCKS, '% 100 >= 60'),
  ),
  {
    name: 'time-2400',
    description: 'Time 2400 is stored as 0, and a later one such as 2530 as 130.',
    when: ALL_CLOCKS.map((field) => `${field} >= 2400`).join(' or '),
    set: Object.fromEntries(
      ALL_CLOCKS.map((field) => [field, `if(${field} >= 2400, ${field} - 2400, ${field})`]),
    ),
  },
];
