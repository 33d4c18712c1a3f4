import { literal, literals } from '../../shared/sql.js';
import { listOf } from '../../shared/text.js';
import { formatJoda, formatMySql, parseJoda, parseMySql } from './date-patterns.js';
import { failure, type Macro, patternCases, unknownPattern } from './macro.js';

const TIME_UNITS = ['millisecond', 'second', 'minute', 'hour'];
const DATE_UNITS = ['day', 'week', 'month', 'quarter', 'year'];
const UNITS = [...TIME_UNITS, ...DATE_UNITS];

function unknownUnit(units: string[], of: string): string {
  return failure(
    'varchar',
    `'date_add has no unit "'`,
    'unit',
    literal(`" for ${of}. Use ${listOf(units, 'or')}.`),
  );
}

const STEP = `case
  when typeof(moment) = 'DATE' and lower(unit) not in (${literals(DATE_UNITS)})
    then cast(${unknownUnit(DATE_UNITS, 'a date')} as interval)
  ${UNITS.map((unit) => `when lower(unit) = '${unit}' then interval 1 ${unit}`).join(' ')}
  else cast(${unknownUnit(UNITS, 'a timestamp')} as interval) end`;

const MONTHS_IN = `case lower(unit) when 'month' then 1 when 'quarter' then 3 else 12 end`;

function byPattern(type: string, translate: (pattern: string) => string, value: string): Macro {
  return (use) => [
    `(${value}, pattern) as case ${patternCases(use, 1, 'pattern', translate)} else cast(${unknownPattern('varchar', 'pattern')} as ${type}) end`,
  ];
}

/** Athena's timestamps are to the millisecond, and are printed so. */
function inMilliseconds(timestamp: string): string {
  return `cast(date_trunc('millisecond', ${timestamp}) as timestamp_ms)`;
}

export const DATE_MACROS: Record<string, Macro> = {
  date_add: [
    `(unit, amount, moment) as cast_to_type(moment + amount * ${STEP}, moment)`,
    '(moment, step) as date_add(moment, step)',
  ],
  // DuckDB's date_diff counts boundaries, and keeps the units that only it has. Its date_sub counts whole units.
  date_diff: `(unit, earlier, later) as case
    when lower(unit) in ('month', 'quarter', 'year') then date_sub('month', earlier, later) // ${MONTHS_IN}
    when lower(unit) in (${literals(UNITS)}) then date_sub(unit, earlier, later)
    else date_diff(unit, earlier, later) end`,
  date_trunc: '(unit, moment) as cast_to_type(date_trunc(unit, moment), moment)',
  /** What `moment + interval '1' day` is rewritten to: a date stays a date. */
  plus_interval: '(moment, step) as cast_to_type(moment + step, moment)',
  last_day_of_month: '(moment) as last_day(moment)',

  day_of_week: '(moment) as isodow(moment)',
  dow: '(moment) as isodow(moment)',
  day_of_month: '(moment) as day(moment)',
  day_of_year: '(moment) as dayofyear(moment)',
  doy: '(moment) as dayofyear(moment)',
  week_of_year: '(moment) as week(moment)',
  year_of_week: '(moment) as isoyear(moment)',
  yow: '(moment) as isoyear(moment)',
  millisecond: '(moment) as millisecond(moment) % 1000',

  date_format: byPattern('varchar', formatMySql, 'moment'),
  format_datetime: byPattern('varchar', formatJoda, 'moment'),
  date_parse: byPattern('timestamp_ms', (pattern) => inMilliseconds(parseMySql(pattern)), 'written'),
  parse_datetime: byPattern('timestamp_ms', (pattern) => inMilliseconds(parseJoda(pattern)), 'written'),

  current_timezone: `() as current_setting('TimeZone')`,
  to_unixtime: '(moment) as epoch(moment)',
  from_unixtime: '(seconds) as cast(epoch_ms(cast(floor(seconds * 1e3 + 0.5) as bigint)) as timestamp_ms)',
  to_iso8601: `(moment) as case
    when typeof(moment) = 'DATE' then strftime(moment, '%Y-%m-%d')
    when typeof(moment) = 'TIMESTAMP WITH TIME ZONE' then strftime(moment, '%Y-%m-%dT%H:%M:%S.%gZ')
    when typeof(moment) = 'TIMESTAMP_MS' or millisecond(moment) % 1000 > 0 then strftime(moment, '%Y-%m-%dT%H:%M:%S.%g')
    else strftime(moment, '%Y-%m-%dT%H:%M:%S') end`,
  from_iso8601_date: String.raw`(written) as cast(case
    when regexp_full_match(written, '\d{4}-\d{3}') then strptime(written, '%Y-%j')
    when regexp_full_match(written, '\d{4}-W\d\d(-\d)?') then strptime(left(written || '-1', 10), '%G-W%V-%u')
    else strptime(written, ['%Y-%m-%d', '%Y-%m', '%Y']) end as date)`,
  // DuckDB's timestamps cannot keep an offset, and would give the hour in UTC where Athena gives the local one.
  from_iso8601_timestamp: `(written) as ${inMilliseconds(
    String.raw`cast(case
      when regexp_matches(written, 'T.*[+-]\d*:?\d*[1-9]')
        then ${failure('varchar', `'from_iso8601_timestamp takes only UTC here, not '`, 'written')}
      else regexp_replace(written, '(Z|[+-]00:?00)$', '') end as timestamp)`,
  )}`,
};
