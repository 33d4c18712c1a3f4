import { readFileSync } from 'node:fs';
import { DuckDBInstance } from '@duckdb/node-api';
import { allRows } from '../../src/engines/engine.js';
import { UserError } from '../../src/shared/errors.js';
import { realPath, withRealData } from '../support/expected.js';
import { TestLake } from '../support/lake.js';
import { asDocumented, documentedDifferences, FAILS, TRINO_ANSWERS } from './answers.js';

const lake = new TestLake().shared();

/** One query each, so that no expression leans on a macro that another named. */
function answersTo(expressions: string[]) {
  return lake.read(async ({ engine }) => {
    const answers = [];
    for (const expression of expressions) {
      const result = await engine.query(`select ${expression}`).catch((error) => {
        if (!(error instanceof UserError)) throw error;
      });
      answers.push([expression, result ? (await allRows(result)).rows[0][0] : FAILS]);
    }
    return answers;
  });
}

test.each(TRINO_ANSWERS)("Trino's answers: %s", async (_, cases) => {
  expect(await answersTo(cases.map(([expression]) => expression))).toEqual(cases);
});

test("the manual's differences have the local answers", async () => {
  const differences = documentedDifferences();
  const answers = await answersTo(differences.map(({ expression }) => expression));
  expect(differences.length).toBeGreaterThan(10);
  expect(answers.map(([expression, answer]) => [expression, asDocumented(answer)])).toEqual(
    differences.map(({ expression, local }) => [expression, local]),
  );
});

withRealData('the reference expressions', () => {
  test('agree, but for optional ones that the manual lists', async () => {
    const listed = documentedDifferences().map(({ expression }) => expression);
    const cases = JSON.parse(readFileSync(realPath('trino-answers.json'), 'utf8'))
      .filter(({ expression, must_agree }) => must_agree || !listed.includes(expression))
      .map(({ expression, trino }) => [expression, trino]);
    expect(await answersTo(cases.map(([expression]) => expression))).toEqual(cases);
  });
});

const TABLE = `(values (1, 'a-b', date '2008-03-09', 2.25e0, [3, 1]), (2, 'c', date '2008-03-10', 3.25e0, [2])) as t(n, s, d, x, l)`;

describe("DuckDB's own spelling, and column names, are as in a plain DuckDB", () => {
  let plain: DuckDBInstance;
  beforeAll(async () => {
    plain = await DuckDBInstance.create();
  });
  afterAll(() => plain.closeSync());

  const selected = [
    `date_add(d, interval 1 day), d + interval 1 day, d + interval '1' hour, d + n * interval '1' minute`,
    `date_diff('months', d, date '2008-04-01'), date_diff('decade', d, date '2010-01-01'), date_diff('day', d, '2008-04-01')`,
    `date_part('dow', d), dayofweek(d), extract(epoch from d), date_trunc('day', interval '30 hours'), strftime(d, '%A')`,
    String.raw`regexp_replace(s, '[a-z]', 'x', 'g'), regexp_replace(s, '(a)', '\1\1'), regexp_replace(s, 'A', '$', 'i')`,
    `regexp_extract(s, '(A|C)', 1, 'i'), regexp_extract('a-b', '(.)-(.)', ['p', 'q']).p, md5(s), to_base(255, 16, 4)`,
    `format('{} {:.1f}%', s, x), format('{}% of {}', n, s), format(s), concat(n, s, d), concat(n), concat_ws('-', n)`,
    `concat(*columns('^(n|s)$')), cast(columns('^(n|x)$') as integer)`,
    `s.substr(2), s.concat('z'), s.trim(), s.regexp_replace('a', 'b', 'g'), split_part(s, '-', -1)`,
    'cast(x as integer), cast(n as bigint) + 1, try_cast(s as int), cast(x as int) as a, cast(x as int) b, c: cast(x as int)',
    '* replace (cast(x as int) as x), n is distinct from cast(t.x as int), case when n = 1 then cast(x as int) end',
    `count_if(n > 1), arbitrary(s), max_by(s, n), listagg(s), listagg(s, '-' order by s desc), extract(dow from max(d))`,
    'count_if(n > 1) over (order by n), cast(sum(x) over () as int), reduce(l, (a, b) -> a + b, 5)',
    String.raw`$$it's cast($$, e'a\'b(', 'é' || cast(x /* ) /* ( */ */ as int) -- it's (`,
  ];
  test.each([
    ...selected.map((list) => `select ${list}\nfrom ${TABLE} order by all`),
    `select distinct on (n) cast(x as int) from ${TABLE} order by n`,
    `select count_if(n > 1) over w from ${TABLE} window w as (order by n)`,
    `from ${TABLE} select cast(x as int);`,
    `select * from (select cast(x as int) from ${TABLE}) union all select cast(2.2e0 as int) order by 1`,
    `select cast(x as int), count(*) from ${TABLE} group by cast(x as int) order by cast(x as int)`,
    'select max(values), (values is null) from (select 1 as values) group by 2',
    `pivot (select 1 as a, 'x' as b) on b in ('x') using count_if(a > 0), max_by(a, a)`,
  ])('%s', async (sql) => {
    const expected = await (await plain.connect()).runAndReadAll(sql);
    const { columns, rows } = await lake.sql(sql);
    expect(columns.map(({ name }) => name)).toEqual(expected.deduplicatedColumnNames());
    expect(rows.map(String)).toEqual(expected.getRows().map(String));
  });
});

test('a column that only Athena can spell is named as it was written', async () => {
  const names = ['every((n > 0))', `listagg(s, ',') within group (order by s)`, `if(1 = 2, 'x')`];
  const { columns } = await lake.sql(
    `select every(n > 0), ${names[1]}, ${names[2]}, ${names[1]} listed from ${TABLE}`,
  );
  expect(columns.map(({ name }) => name)).toEqual([...names, 'listed']);
});

test("one query's macros do not reach another", async () => {
  const patterns = ['%Y', '%m', '%d'];
  const results = await lake.read(({ engine }) =>
    Promise.all(
      patterns.map(async (pattern) =>
        allRows(await engine.query(`select date_format(date '2008-03-05', '${pattern}')`)),
      ),
    ),
  );
  expect(results.map(({ rows }) => rows[0][0])).toEqual(['2008', '03', '05']);
});

describe('errors', () => {
  const messageOf = (list: string) =>
    lake.sql(`select\n${list}\nfrom ${TABLE}`).then(String, ({ message }) => message);

  test.each([
    ['cast(x as integer), count_if(n > 1) over (), nosuch + 1', 'nosuch'],
    [`date_diff('day', nosuch, d + interval '1' day)`, 'nosuch'],
    [`n, date_diff('day', s, d)`, 'date_diff'],
    ['n, cast(s as integer)', 'cast'],
  ])('point into the query as it was written: %s', async (list, word) => {
    const [excerpt, caret] = (await messageOf(list)).split('\n').slice(-2);
    expect(excerpt).toBe(`LINE 2: ${list}`);
    expect(caret.indexOf('^')).toBe(excerpt.indexOf(word));
  });

  test.each([
    [`date_add('hour', 1, d)`, /^The query failed. date_add has no unit "hour" for a date. Use day, week/],
    [`date_format(d, '%U')`, /date_format: Athena has no %U/],
    [`date_format(d, concat('%', 'Y'))`, /The pattern "%Y" is not supported, or not written out/],
    [`date_parse(s, '%Y %v')`, /a week can be read only with the week's year/],
    [`parse_datetime(s, 'HH:mm Z')`, /"Z" is not supported/],
    [`format('%tY', d)`, /"%t" is not supported/],
    [`from_iso8601_timestamp('2008-03-05T10:00:00+01:00')`, /takes only UTC/],
    ['substr(d, 0, 4)', /An argument of substr has the wrong type/],
    [`concat('a'`, /syntax error/],
  ])('say what is wrong: %s', async (list, message) => {
    expect(await messageOf(list)).toMatch(message);
  });
});
