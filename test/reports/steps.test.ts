import { bind } from '../../src/reports/bind.js';
import { allReports } from '../../src/reports/library.js';
import { periodTableOf } from '../../src/reports/periods.js';
import { parseReport, savedTextOf } from '../../src/reports/report.js';
import { file } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';
import { segments } from '../support/rows.js';

const text = (header: string, sql: string) => `/*\ntitle: T\nquestion: Which? Why?\n${header}\n*/\n${sql}`;
const report = (header: string, sql: string) => parseReport('mine', 'own', text(header, sql));

describe("a user's own report", () => {
  const traffic = segments({ YEAR: 2023, PASSENGERS: 7 }, { PASSENGERS: 100 }, { MONTH: 2, PASSENGERS: 11 });

  test('can call a step, and gets its parameters', async () => {
    const lake = await lakeWith({ 't100.csv': traffic });
    const sql = 'with {{ params }},\n{{ traffic }}\nselect {{ total(passengers) }} as n from traffic';
    const path = file('mine.sql', text('needs: [segments]', sql));
    expect(await lake.answer(path)).toEqual([{ n: 111 }]);
    expect(await lake.answer(path, { year: 2023 })).toEqual([{ n: 7 }]);
    expect((await lake.report(path, { year: 1999 })).rows).toEqual([[null]]);
  });

  test('can write its params step itself, and its periods are of the table that it reads', async () => {
    const lake = await lakeWith({ 't100.csv': traffic });
    const sql = `with params as (\n  select\n    2023 as year\n)\nselect passengers from segments join params using (year)`;
    const path = file('mine.sql', text('parameters: { year: year }', sql));
    expect(await lake.answer(path)).toEqual([{ passengers: 7 }]);
    expect((await lake.report(path, { year: 1999 })).notes).toEqual([
      'No rows: the lake has no segments for 1999. It has 2023-01, 2024-01..2024-02.',
    ]);
  });
});

test('a table kept by quarter has the quarters that a period covers in full', async () => {
  const sql = `with {{ params }},
traffic_months (table_name, period, year, month, row_count) as (
  values ('tickets', '2023-Q4', 2023, 10, 1), ('tickets', '2024-Q1', 2024, 1, 1), ('tickets', '2024-Q2', 2024, 4, 1)
),
tickets (year, quarter) as (values (2023, 4), (2024, 1), (2024, 2)),
{{ selected(tickets, tickets, true, quarter, 3) }}
select period from selected order by 1`;
  const lake = new TestLake();
  const quarters = (period: string) => lake.column(bind(report('', sql), { period }).sql);
  expect(await quarters('2023-11..2024-06')).toEqual(['2024-Q1', '2024-Q2']);
  expect(await quarters('2023..2024-05')).toEqual(['2023-Q4', '2024-Q1']);
  expect(await quarters('latest')).toEqual(['2023-Q4', '2024-Q1', '2024-Q2']);
});

test('braces in quotes and comments are text', () => {
  const sql = `select '{{ total(a) }}' as "{{ b }}" -- it's {{ c }}\n/* {{ d }} */`;
  expect(report('', sql).sql).toBe(sql);
});

test('a value is never taken for a step', () => {
  const mine = report('parameters: { word: text }', 'with {{ params }} select word from params');
  expect(bind(mine, { word: '{{ traffic }}' }).sql).toContain("'{{ traffic }}' as word");
});

test('an argument may hold commas, brackets, quotes and calls', () => {
  const argument = "if(a = ',)', array[1, 2][1], {{ total(b) }})";
  const written = "if(a = ',)', array[1, 2][1], if(count(b) = count(*), sum(b), null))";
  expect(report('', `select {{ total(${argument}) }}`).sql).toBe(
    `select if(count(${written}) = count(*), sum(${written}), null)`,
  );
});

test.each([
  ['', '{{ trafic }}', /\{\{ trafic \}\}, which is no step. Did you mean "traffic"/],
  ['', '{{ total }}', /gives 0 arguments to \{\{ total\(column\) \}\}/],
  ['', '{{ total(a, b) }}', /gives 2 arguments/],
  ['', '{{ total(a }}', /does not close/],
  ['', 'with {{ traffic }} select 1', /Start the query with "with \{\{ params \}\}"/],
  ['parameters: { top: { type: top, default: many } }', 'with {{ params }} select 1', /the default "many"/],
])('a wrong call is explained: %s %s', (header, sql, message) => {
  expect(() => report(header, sql)).toThrow(message);
});

test('a question mark in a header stays out of the saved query', () => {
  expect(savedTextOf(report('', 'select 1'))).toBe('-- T: which. Why.\nselect 1');
});

test('a report that takes a period needs a table that is kept by period', () => {
  const dated = allReports().filter(({ parameters }) => parameters.some(({ type }) => type.picks));
  expect(dated.length).toBeGreaterThan(0);
  for (const report of dated) expect(report.needs).toContain(periodTableOf(report).name);
});
