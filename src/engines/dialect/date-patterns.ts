import { literal, literals } from '../../shared/sql.js';
import { BadPattern } from './macro.js';

/** MySQL's letters, which date_format and date_parse take, as strftime's. */
const MYSQL_LETTERS: Record<string, string> = {
  a: '%a',
  b: '%b',
  c: '%-m',
  d: '%d',
  e: '%-d',
  f: '%g000',
  H: '%H',
  h: '%I',
  I: '%I',
  i: '%M',
  j: '%j',
  k: '%-H',
  l: '%-I',
  M: '%B',
  m: '%m',
  p: '%p',
  r: '%I:%M:%S %p',
  S: '%S',
  s: '%S',
  T: '%H:%M:%S',
  v: '%V',
  W: '%A',
  x: '%G',
  Y: '%Y',
  y: '%y',
  '%': '%%',
};
const REFUSED_BY_ATHENA = 'DUuVwX';
const WEEKDAYS = 'mon|tue|wed|thu|fri|sat|sun';
const OTHER_LENGTH: Record<string, string> = { '%a': '%A', '%A': '%a', '%b': '%B', '%B': '%b' };

/** As on Athena, a letter with no meaning stands for itself. */
function fromMySql(pattern: string, letters: Record<string, string>): string {
  if (/^%?$/.test(pattern)) throw new BadPattern('the pattern is empty.');
  return pattern.replace(/%(.?)/gs, (_, letter: string) => {
    if (letter !== '' && REFUSED_BY_ATHENA.includes(letter))
      throw new BadPattern(`Athena has no %${letter}.`);
    return letters[letter] ?? letter;
  });
}

export function formatMySql(pattern: string): string {
  return `strftime(moment, ${literal(fromMySql(pattern, MYSQL_LETTERS))})`;
}

export function parseMySql(pattern: string): string {
  return parsed(
    fromMySql(pattern, { ...MYSQL_LETTERS, f: '%n' }),
    'case when year(@) = 1969 then 100 else 0 end',
  );
}

/** SQL that reads `written`. `yearsToAdd` moves a year of two digits, `@`, from DuckDB's century to Athena's. */
function parsed(format: string, yearsToAdd: string): string {
  const letters = [...format.matchAll(/%-?(.)/g)].map(([, letter = '']) => letter);
  const has = (some: string): boolean => letters.some((letter) => some.includes(letter));
  if (has('VGu') && (!has('V') || !has('G') || has('YymbBdj')))
    throw new BadPattern("a week can be read only with the week's year, and with no other part of a date.");
  if (has('aA') && !has('djV')) throw new BadPattern('a weekday can be read only together with its date.');
  if (has('p') && !has('I')) throw new BadPattern('AM or PM can be read only with an hour from 1 to 12.');
  // What the text leaves out is as at the start of 1970.
  const [before, beforeFormat] = [
    `${has('YyG') ? '' : '1970|'}${has('I') && !has('p') ? 'AM|' : ''}`,
    `${has('YyG') ? '' : '%Y|'}${has('I') && !has('p') ? '%p|' : ''}`,
  ];
  const text = before ? `${literal(before)} || written` : 'written';
  // A name may be short or long, whichever the pattern has.
  const formats = [/%%/g, /%[%aA]/g, /%[%bB]/g, /%./g].map((swapped) =>
    (beforeFormat + format).replace(swapped, (letter) => OTHER_LENGTH[letter] ?? letter),
  );
  const read = `cast(strptime(${text}, [${literals([...new Set(formats)])}]) as timestamp)`;
  const moment = has('y') ? `(${read} + to_years(${yearsToAdd.replaceAll('@', () => read)}))` : read;
  if (!has('aA')) return moment;
  // DuckDB skips a weekday's name. Athena goes to that day of the same week.
  const weekday = `(strpos('${WEEKDAYS}', regexp_extract(lower(written), '${WEEKDAYS}')) + 3) // 4`;
  return `(${moment} + to_days(cast(${weekday} - isodow(${moment}) as integer)))`;
}

/** Joda's letters, which format_datetime takes, that are numbers: a run of them gives the least width. */
const JODA_NUMBERS: Record<string, string> = {
  C: 'year(moment) // 100',
  Y: 'year(moment)',
  y: 'year(moment)',
  x: 'isoyear(moment)',
  w: 'week(moment)',
  e: 'isodow(moment)',
  D: 'dayofyear(moment)',
  M: 'month(moment)',
  d: 'day(moment)',
  K: 'hour(moment) % 12',
  h: '(hour(moment) + 11) % 12 + 1',
  H: 'hour(moment)',
  k: '(hour(moment) + 23) % 24 + 1',
  m: 'minute(moment)',
  s: 'second(moment)',
};

/** The runs that are words or short years, as strftime's letters. */
const JODA_WORDS: [run: RegExp, format: string][] = [
  [/^(yy|YY)$/, '%y'],
  [/^MMM$/, '%b'],
  [/^M{4,}$/, '%B'],
  [/^E{1,3}$/, '%a'],
  [/^E{4,}$/, '%A'],
  [/^a+$/, '%p'],
];

/** Athena's session is in UTC. */
const JODA_CONSTANTS: [run: RegExp, text: string][] = [
  [/^G+$/, 'AD'],
  [/^Z$/, '+0000'],
  [/^ZZ$/, '+00:00'],
  [/^(Z{3,}|z{1,3})$/, 'UTC'],
  [/^z{4,}$/, 'Coordinated Universal Time'],
];

const JODA_READABLE: Record<string, string> = {
  Y: '%Y',
  y: '%Y',
  x: '%G',
  w: '%V',
  e: '%u',
  D: '%j',
  M: '%m',
  d: '%d',
  h: '%I',
  H: '%H',
  m: '%M',
  s: '%S',
  S: '%n',
};

function lookUp(table: [RegExp, string][], run: string): string | undefined {
  return table.find(([pattern]) => pattern.test(run))?.[1];
}

/** Each run of one letter, and each stretch of other or quoted text, in turn. */
function mapJoda(
  pattern: string,
  ofRun: (run: string) => string | undefined,
  ofText: (text: string) => string,
): string[] {
  if (pattern === '') throw new BadPattern('the pattern is empty.');
  return [...pattern.matchAll(/([A-Za-z])\1*|(?:''|'(?:[^']|'')*'?|[^A-Za-z'])+/g)].map(([part, letter]) => {
    if (!letter) return ofText(part.replace(/''?/g, (quotes) => quotes.slice(1)));
    const translated = ofRun(part);
    if (translated === undefined) throw new BadPattern(`"${part}" is not supported in a pattern.`);
    return translated;
  });
}

export function formatJoda(pattern: string): string {
  const ofRun = (run: string): string | undefined => {
    const [word, constant] = [lookUp(JODA_WORDS, run), lookUp(JODA_CONSTANTS, run)];
    if (word) return `strftime(moment, '${word}')`;
    if (constant) return literal(constant);
    if (run.startsWith('S')) return `rpad(strftime(moment, '%g'), ${run.length}, '0')`;
    const number = run === 'xx' ? 'isoyear(moment) % 100' : JODA_NUMBERS[run.charAt(0)];
    return number && `printf('%0${run.length}d', ${number})`;
  };
  return `if(moment is null, null, ${mapJoda(pattern, ofRun, literal).join(' || ')})`;
}

export function parseJoda(pattern: string): string {
  const format = mapJoda(
    pattern,
    (run) => (run === 'xx' ? undefined : (lookUp(JODA_WORDS, run) ?? JODA_READABLE[run.charAt(0)])),
    (text) => text.replaceAll('%', '%%'),
  );
  // Joda's century starts 80 years ago.
  const first = new Date().getUTCFullYear() - 80;
  return parsed(
    format.join(''),
    `case when year(@) >= ${first + 100} then -100 when year(@) < ${first} then 100 else 0 end`,
  );
}
