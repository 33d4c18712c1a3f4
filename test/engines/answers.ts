import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/shared/package-root.js';

const read = (path: string) => readFileSync(join(PACKAGE_ROOT, path), 'utf8');

/** Stands for any error. */
export const FAILS = { fails: true };

/** Topics, each with expressions and what Trino answered. The cloud tests ask it again. */
export const TRINO_ANSWERS = Object.entries<[string, unknown][]>(
  JSON.parse(read('test/fixtures/trino-476-answers.json')),
);

/** The manual's table of differences: an expression, then each engine's answer as text, or `error`. */
export function documentedDifferences() {
  const rows = read('docs/sql.md').matchAll(/^\|[^|]*\| `(.+?)` \| `?(.+?)`? \| `?(.+?)`? \|/gm);
  return [...rows].map(([, expression, athena, local]) => ({ expression, athena, local }));
}

export const asDocumented = (answer: unknown) =>
  answer === FAILS ? 'error' : Array.isArray(answer) ? `[${answer.join(', ')}]` : String(answer);

/** Every month's last days and first, around a leap day, at two times of day: where whole units are hard to count. */
const MONTH_ENDS = `(
  select cast(d as timestamp) + t as moment
  from unnest(sequence(date '2007-01-01', date '2009-04-01')) as days(d)
  cross join (values interval '0' hour, interval '13' hour) as times(t)
  where (day(d) >= 28 or day(d) = 1) and month(d) in (1, 2, 3, 4, 11))`;

export const SWEEPS = {
  date_diff: `
    select ${['hour', 'day', 'week', 'month', 'quarter', 'year'].map((unit) => `date_diff('${unit}', a.moment, b.moment)`)}
    from ${MONTH_ENDS} as a cross join ${MONTH_ENDS} as b order by a.moment, b.moment`,
  date_add: `
    select ${['day', 'week', 'month', 'quarter', 'year'].map((unit) => `to_unixtime(date_add('${unit}', n, moment))`)}
    from ${MONTH_ENDS} as a cross join unnest(sequence(-13, 13)) as t(n) order by moment, n`,
  rounding: `
    select round(n / 200e0, 2), round(n / 20e0, 1), format('%.2f', n / 1000e0), cast(n / 4e0 as integer)
    from unnest(sequence(-2000, 2000)) as t(n) order by n`,
};
