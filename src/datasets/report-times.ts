import { date, text } from './common.js';
import type { Correction, Field } from './dataset.js';

const CLOCK = String.raw`[ T](\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)? ?([AP]M)? ?(Z|UTC|GMT|([-+])(\d\d):?(\d\d)?)?$`;
const VALID_CLOCK = String.raw`[ T]([01]?\d|2[0-3]):[0-5]\d(:\d\d([.,]\d+)?)? ?([AP]M)? ?(Z|UTC|GMT|[-+]\d\d(:?\d\d)?)?`;
const SHOWS_OFFSET = String.raw`regexp_matches(upper(trim(valid_clock)), ':\d\d.*(Z|UTC|GMT|[-+]\d\d:?\d*)$')`;
/** Day, hour and minute in UTC, as in `KLGA 310051Z`. */
const METAR_TIME = String.raw`\b([0-3]\d)([01]\d|2[0-3])([0-5]\d)Z\b`;

/** Names a value in an expression, so that DuckDB works it out once. */
function given(name: string, value: string, expression: string): string {
  return `list_transform([${value}], lambda ${name}: ${expression})[1]`;
}

function numberIn(part: string): string {
  return `try_cast(${part} as integer)`;
}

/** A spreadsheet writes the time as a share of the day, and R leaves out that of midnight. */
const MINUTES = `coalesce(
  60 * if(part.half = '', ${numberIn('part.h')}, ${numberIn('part.h')} % 12 + if(part.half = 'PM', 12, 0)) + ${numberIn('part.m')},
  cast(try_cast(replace(valid_clock, ',', '.') as double) % 1 * 1440 as integer),
  0)`;

const OFFSET_MINUTES = `if(part.sign = '-', -1, 1) * (60 * coalesce(${numberIn('part.zh')}, 0) + coalesce(${numberIn('part.zm')}, 0))`;

/** The instant that the METAR names, if the time as written is that instant in some zone. */
const BY_METAR = given(
  'stamp',
  `regexp_extract(metar, '${METAR_TIME}', ['d', 'h', 'm'])`,
  `list_filter(
    list_transform([-1, 0, 1], lambda shift: valid + shift + to_minutes(60 * ${numberIn('stamp.h')} + ${numberIn('stamp.m')})),
    lambda utc: day(utc) = ${numberIn('stamp.d')} and date_diff('minute', utc, written) % 15 = 0
      and date_diff('hour', utc, written) between -12 and 14
  )[1]`,
);

const BY_ZONE = `if(part.zone = '',
  timezone('UTC', timezone(coalesce(time_zone, 'UTC'), written)), written - to_minutes(${OFFSET_MINUTES}))`;

const REPORT_TIME_UTC = given(
  'part',
  `regexp_extract(upper(valid_clock), '${CLOCK}', ['h', 'm', 'half', 'zone', 'sign', 'zh', 'zm'])`,
  given('written', `valid + to_minutes(${MINUTES})`, `coalesce(${BY_METAR}, ${BY_ZONE})`),
);

const HEADERS = [
  'valid',
  'valid (GMT timezone)',
  'valid (UTC timezone)',
  'valid (local timezone)',
  'time hour',
];

/** The one column is read twice, so that its day is understood in every spelling that a date can have. */
export const REPORT_TIME: Field[] = [
  date('valid', 'Day of the report, as written.', HEADERS, { transient: true, required: true }),
  text('valid_clock', 'The same with its time.', [], {
    transient: true,
    sameColumnAs: 'valid',
    format: { pattern: `(?i)[^:]*(${VALID_CLOCK})?`, expected: 'a date and time such as 2013-06-01 14:51' },
  }),
  text('time_hour', "nycflights13's name for that column.", [], { transient: true, sharesHeader: true }),
  text('local_hour', "nycflights13's hour in New York.", ['hour'], { transient: true }),
  text('time_zone', 'The zone that the file is written in.', [], { transient: true }),
  {
    name: 'report_utc',
    type: 'timestamp',
    description: 'The time in UTC, by these fields and `metar`.',
    transient: true,
    compute: REPORT_TIME_UTC,
  },
];

const SHOWS_NO_ZONE = `time_zone is null and not ${SHOWS_OFFSET} and not regexp_matches(coalesce(metar, ''), '${METAR_TIME}')`;

const WRITTEN_HOUR = String.raw`coalesce(try_cast(regexp_extract(valid_clock, '(\d\d?):', 1) as integer), 0)`;
/** A copy that has only lost its Z shows that by an `hour` which differs. */
const IS_IN_NEW_YORK = `valid_clock = time_hour and year(valid) = 2013 and upper(trim(station)) in ('EWR', 'JFK', 'LGA')
  and coalesce((try_cast(local_hour as double) - ${WRITTEN_HOUR}) % 12 = 0, true)`;

export const ASSUMED_ZONES: Correction[] = [
  {
    name: 'assumed-new-york',
    description:
      "A `time_hour` of nycflights13 that shows no zone is taken as New York's time, as R's write.csv has it; if it is not, pass --time-zone UTC.",
    when: `${IS_IN_NEW_YORK} and ${SHOWS_NO_ZONE}`,
    set: { time_zone: `'America/New_York'` },
    isTold: true,
  },
  {
    name: 'assumed-utc',
    description:
      'A time that shows no zone is taken as UTC; if it is local, pass --time-zone, as in --time-zone America/Chicago.',
    when: SHOWS_NO_ZONE,
    set: { time_zone: `'UTC'` },
    isTold: true,
  },
];
