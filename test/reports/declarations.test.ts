import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { TABLES } from '../../src/curate/tables.js';
import { Workbench } from '../../src/engines/workbench.js';
import { tablesNeeded } from '../../src/reports/availability.js';
import { bind } from '../../src/reports/bind.js';
import { allReports, reportsUsing } from '../../src/reports/library.js';
import { savedTextOf } from '../../src/reports/report.js';
import { PACKAGE_ROOT } from '../../src/shared/package-root.js';
import { literal } from '../../src/shared/sql.js';
import { fold, foldSql } from '../../src/shared/text.js';
import { SAMPLE_FOLDER } from '../../src/store/invented.js';
import { docsPages } from '../../tools/docs-pages.js';
import { sampleFiles } from '../../tools/sample/files.js';
import { file, filesUnder, newFolder } from '../support/files.js';
import { TestLake } from '../support/lake.js';
import { loadSample } from '../support/sample.js';

const sample = new TestLake().shared();
const empty = new TestLake().shared();
beforeAll(() => loadSample(sample));

test('the reports are the files of queries/, without the steps', () => {
  const files = filesUnder(join(PACKAGE_ROOT, 'queries')).filter((path) => !path.startsWith('steps'));
  expect(
    allReports()
      .map(({ group, name }) => join(group, `${name}.sql`))
      .sort(),
  ).toEqual(files.sort());
});

describe.each(allReports())('$name', (report) => {
  test('has rows on the sample, with the columns it declares', async () => {
    const { columns, rows, notes } = await sample.report(report.name);
    expect(columns.map(({ name }) => name)).toEqual(Object.keys(report.columns));
    expect(rows.length).toBeGreaterThan(0);
    const showsInvented = report.needs.some((table) => table !== 'airports');
    expect(notes.some((note) => note.startsWith('Invented data'))).toBe(showsInvented);
  });

  test('its saved query runs as it stands, on an empty lake too', async () => {
    const text = savedTextOf(report);
    // The Athena console takes any question mark for a parameter, in a comment too.
    expect(text).not.toMatch(/\?|\{\{|\$\w/);
    expect((await sample.sql(text)).rows).toEqual((await sample.report(report.name)).rows);
    expect((await empty.sql(text)).rows).toEqual([]);
    expect(bind(report, {}).sql).toBe(report.sql);
    expect(TABLES.map(({ name }) => name)).toEqual(expect.arrayContaining(tablesNeeded(report)));
  });
});

test("the manual's own report works", async () => {
  const [, sql] = /```sql\n(.*?)```/s.exec(readFileSync(join(PACKAGE_ROOT, 'docs/own-reports.md'), 'utf8'));
  const rows = await sample.answer(file('highest-airports.sql', sql), { country: 'namibia', top: 1 });
  expect(rows).toEqual([{ name: 'Hosea Kutako International', altitude_ft: 5640 }]);
});

test("the manual's report of shared steps works", async () => {
  const manual = readFileSync(join(PACKAGE_ROOT, 'docs/own-reports.md'), 'utf8');
  const [, sql] = /```sql\n(\/\*\ntitle: Taxi.*?)```/s.exec(manual);
  const [[flights, minutes]] = (
    await sample.sql(
      "select count(*), round(avg(taxi_out_min), 2) from flights where origin = 'PWM' and month = 2",
    )
  ).rows;
  expect(await sample.answer(file('taxi.sql', sql), { from: 'Portland, ME', period: '2024-02' })).toEqual([
    { key: 'X1', name: 'Heron Air (invented)', flights, avg_taxi_out_min: minutes },
  ]);
});

test.each([
  ['select 1', /does not start with/],
  ['/* title: [ */ select 1', /not YAML/],
  ['/*\ntitle: T\nquestion: Q\nparameters: { top: size }\n*/ select 1', /the type size/],
  ['/*\ntitle: T\nquestion: Q\nparameters: { top: top }\n*/ select 1', /no line "<default> as top"/],
])('a wrong report file is explained: %j', async (text, message) => {
  await expect(sample.report(file('mine.sql', text))).rejects.toThrow(message);
});

test.each(Object.entries(docsPages()))('%s is current (npm run docs)', (path, text) => {
  expect(readFileSync(join(PACKAGE_ROOT, path), 'utf8')).toBe(text);
});

test('the sample is current (npm run sample)', () => {
  const stored = readdirSync(SAMPLE_FOLDER)
    .filter((name) => !name.startsWith('.'))
    .map((name) => {
      const bytes = readFileSync(join(SAMPLE_FOLDER, name));
      return [name, String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes)];
    });
  expect(Object.fromEntries(stored)).toEqual(sampleFiles());
});

test('names fold alike in the tables and in parameters', async () => {
  const names = [
    'İzmir',
    'Łódź',
    'Tromsø',
    'Ísafjörður',
    'Straße',
    'Hồ Chí Minh',
    'N’Djamena',
    'Йошкар-Ола',
    '서울',
    'Kırşehir',
  ];
  const folded = await Workbench.use(newFolder(), (bench) =>
    bench.rows(names.map((name) => `select ${foldSql(literal(name))} as key`).join(' union all ')),
  );
  expect(folded.map(({ key }) => key)).toEqual(names.map(fold));
  expect(names.slice(0, 5).map(fold)).toEqual(['izmir', 'lodz', 'tromso', 'isafjordur', 'strasse']);
});

test('every entry of a `uses` is found without parsing the reports', () => {
  const uses = allReports().flatMap(({ name, uses }) => uses.map((use) => `${use} ${name}`));
  const found = [...new Set(uses.map((pair) => pair.split(' ')[0]))].flatMap((wanted) =>
    reportsUsing((use) => use === wanted).map(({ name }) => `${wanted} ${name}`),
  );
  expect(found.sort()).toEqual(uses.sort());
});
