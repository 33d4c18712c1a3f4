import type { Field } from '../../datasets/dataset.js';
import { literals } from '../../shared/sql.js';
import type { Notation } from './notation.js';

/** The words for 0, and those for 1. */
export const FLAG_WORDS = [
  ['n', 'no', 'f', 'false'],
  ['y', 'yes', 't', 'true'],
];

/** Those without a gap are SAS's and Stata's. */
const DATES_IN_WORDS = [
  '%d-%b-%y',
  '%d-%b-%Y',
  '%d%b%y',
  '%d%b%Y',
  '%d %b %Y',
  '%d %B %Y',
  '%b %d, %Y',
  '%B %d, %Y',
];

function numberSql(text: string, { decimalMark }: Notation): string {
  const [mark, groups] = decimalMark === 'point' ? ['.', ', '] : [',', '. '];
  const grouped = `'[-+]?[0-9]{1,3}([${groups}][0-9]{3})+([${mark}][0-9]*)?'`;
  const ungrouped = `case when regexp_full_match(${text}, ${grouped}) then translate(${text}, '${groups}', '') end`;
  // DuckDB would read 1_0 as 10.
  const plain = `case when not contains(${text}, '_')${mark === ',' ? ` and not contains(${text}, '.')` : ''} then ${text} end`;
  const asDouble = (sql: string): string =>
    `try_cast(${mark === ',' ? `replace(${sql}, ',', '.')` : sql} as double)`;
  return `coalesce(${asDouble(plain)}, case when ${text} is not null then ${asDouble(ungrouped)} end)`;
}

function dateSql(text: string, { dateOrder }: Notation): string {
  const day = `translate(regexp_extract(${text}, '^([-/.0-9]+)([ T][0-9]{1,2}:.*)?$', 1), '/.', '--')`;
  const order = dateOrder === 'mdy' ? '%m-%d' : '%d-%m';
  const formats = [
    ['[0-9]{4}-.*', '%Y-%m-%d'],
    ['[0-9]{8}', '%Y%m%d'],
    ['.*-[0-9]{4}', `${order}-%Y`],
    ['.*-[0-9]{2}', `${order}-%y`],
  ].map(
    ([shape, format]) => `when regexp_full_match(${day}, '${shape}') then try_strptime(${day}, '${format}')`,
  );
  const inWords = `try_strptime(regexp_replace(${text}, ' [0-9]{1,2}:.*$', ''), [${literals(DATES_IN_WORDS)}])`;
  return `cast(case ${formats.join(' ')} else ${inWords} end as date)`;
}

/** A date and a clock of 24 hours, which is UTC's unless it ends in an offset. */
function timestampSql(text: string, notation: Notation): string {
  const pattern =
    '^[-/.0-9]+[ T]([0-9]{1,2}:[0-9]{2}(?::[0-9.]+)?) ?(?:Z|UTC|([-+])([01][0-9]):?([0-5][0-9])?)?$';
  const part = (place: number): string => `regexp_extract(${text}, '${pattern}', ${place})`;
  const offset = `coalesce(try_cast(${part(2)} || ${part(3)} as integer), 0) * 60
    + coalesce(try_cast(${part(2)} || ${part(4)} as integer), 0)`;
  return `${dateSql(text, notation)} + try_cast(${part(1)} as time) - to_minutes(${offset})`;
}

/** SQL that reads trimmed text as a number, flag, date or timestamp, and gives null if it cannot. */
export function parsingSql(field: Field, text: string, notation: Notation): string {
  if (field.type === 'date') return dateSql(text, notation);
  if (field.type === 'timestamp') return timestampSql(text, notation);
  if (field.type !== 'boolean') return numberSql(text, notation);
  const words = FLAG_WORDS.map((some, value) => `when lower(${text}) in (${literals(some)}) then ${value}`);
  return `coalesce(${numberSql(text, notation)}, case ${words.join(' ')} end)`;
}

export function expectationOf(field: Field): string {
  if (field.type === 'date') return 'is not a date';
  if (field.type === 'timestamp') return 'is not a date and time, such as 2013-01-01 14:30';
  if (field.time === 'clock') return 'is not a local time of day';
  return field.type === 'boolean' ? 'is neither yes nor no' : 'is not a number';
}
