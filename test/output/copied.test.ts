import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { writeResult } from '../../src/output/formats.js';
import { literal } from '../../src/shared/sql.js';
import { newFolder } from '../support/files.js';
import { TestLake } from '../support/lake.js';

const lake = new TestLake();
const duckDb = DuckDBInstance.create().then((instance) => instance.connect());

async function contentOf(path, format) {
  if (format !== 'parquet') return readFileSync(path, 'utf8').split('\n');
  const read = async (sql) => (await (await duckDb).runAndReadAll(sql)).getRows();
  return [
    await read(`select name, type, converted_type, logical_type from parquet_schema('${path}')`),
    await read(`select cast(columns(*) as varchar) from read_parquet('${path}')`),
  ];
}

/** With `isCopied`, the rows cannot be read, so only DuckDB can have written the file. */
function written(sql, format, options, isCopied) {
  const path = join(newFolder(), 'result');
  return lake.read(async ({ engine }) => {
    const { copier, ...result } = await engine.query(sql, options);
    const offered = isCopied ? { columns: result.columns, copier, batches: [] } : result;
    const rows = await writeResult(offered, format, path, { forExcel: true });
    return { rows, content: await contentOf(path, format) };
  });
}

const TEXTS = [
  ...['', ' ', ' a', 'a ', 'a b', 'a,b', 'a"b', '"', "'", '#', '\\', '\\n', 'a\nb', 'a\r\nb', '\n', 'NULL'],
  ...['=1+1', '+1', '@a', '\ta', '\ra', '-', '-5', '-5\n', '-5.5', '-a', '--5', '-٣', '="a"', 'a\n=1', 'a='],
  ...['a\ufeff', 'Zürich', '東京😀', '\x1b[2J\x7f\x9b', '\b\f\v', '\u202e\u2028\u2066', 'a\0b'],
].map((text) => literal(text).replace('\0', "' || chr(0) || '"));
const DOUBLES = [
  ...[0, 1, -1, 0.1, -2.5, 1 / 3, 1e-6, 1e-7, 1.5e-7, 1e15, 2 ** 53, 1e20, 1e21, -1.5e21, 1e23, 5e-324],
  ...['-0.0', 'nan', 'inf', '-inf', Number.MAX_VALUE, 999_999_999_999_999.9],
  ...fc.sample(fc.double(), { numRuns: 200, seed: 1 }),
  ...fc
    .sample(fc.integer(), { numRuns: 200, seed: 1 })
    .map((whole, index) => whole * 10 ** ((index % 40) - 20)),
].map((number) => `'${number}'`);
const TIMES = [
  ...['2008-03-08 14:15:00', '2008-03-08 00:00:00.5', '2008-03-08 14:15:59.9996', '1969-12-31 23:59:59.012'],
  '2008-03-08 14:15:00.123456789',
].map(literal);
const FAR_TIMES = ['0001-01-01', '0044-03-15 (BC)', '12345-01-01', 'infinity', '-infinity'].map(literal);

/** A column of these values and a null. A name with `_utc` makes timestamps UTC ones. */
const column = (type, values, name = 'x') =>
  `unnest([${[...values, 'null'].map((value) => `cast(${value} as ${type})`).join(', ')}]) as ${name}`;
const timesAs = (suffix) =>
  [
    column('timestamp', [...TIMES, ...FAR_TIMES], `a${suffix}`),
    ...['s', 'ms', 'ns'].map((unit) => column(`timestamp_${unit}`, TIMES, `${unit}${suffix}`)),
  ].join(', ');

const QUERIES = {
  text: `select ${column('varchar', TEXTS)}`,
  numbers: `select ${[
    column('double', DOUBLES, 'a'),
    column('float', ['0.1', '3', '1e20'], 'b'),
    column('decimal(9, 3)', ['1.500', '-0.001', '2', '0.7'], 'c'),
    column('decimal(38, 10)', ['12345678901234567890.0123456789', '0.0000000001'], 'd'),
    column('hugeint', ['-9007199254740993', '9007199254740993', '-5'], 'e'),
    column('utinyint', ['0', '255'], 'f'),
    column('boolean', ['true', 'false'], 'g'),
    'null as h',
  ].join(', ')}`,
  'dates and UTC times': `select ${column('date', ["'2008-02-29'", ...FAR_TIMES])}, ${timesAs('_utc')}`,
  'times without a zone': `select ${timesAs('')}, ${column('time', ["'09:05'", "'23:59:59.25'"], 't')},
    ${column('interval', ["'0 days'", "'-90 minutes'", "'14 months 1 day 30 hours 0.5 seconds'", "'-1 day'"], 'i')}`,
  'lists, maps and rows': `select ${[
    column('varchar[]', ['[]', `[${TEXTS.join(', ')}, null]`], 'a'),
    column('double[][]', ['[[1, 2.5], [], null, [1e21]]'], 'b'),
    column('map(varchar, date)', ["map {'it''s': date '2008-01-01', 'b': null}", 'map {}'], 'c'),
    column('struct("it\'s" integer, b varchar[])', ["row(1, ['x'])", 'row(null, null)'], 'd'),
    column('decimal(4, 2)[]', ['[1.5]'], 'e'),
    column('json', [`'{"a": [1, "b"]}'`], 'f'),
  ].join(', ')}`,
  'awkward names': `select 1 as a, 2 as a, 3 as "=b", 4 as "c,""d'", 5 as column_0, 6 as "é\x9b"; -- the end`,
  "functions that Athena's dialect replaces": `select split(replace(concat('a,"', 'b'), 'b', '=c'), ',') as item,
    regexp_replace('-x', 'x', 'y') as part, transform([1e0], x -> truncate(x)) as result`,
};

describe.each(['csv', 'json', 'parquet'])('DuckDB writes %s as the ordinary writer does', (format) => {
  test.each(Object.entries(QUERIES))('%s', async (_, sql) => {
    const ordinary = await written(sql, format, {}, false);
    expect(ordinary.rows).toBeGreaterThan(0);
    expect(await written(sql, format, { isLazy: true }, true)).toEqual(ordinary);
  });

  test('no rows', async () => {
    const sql = 'select 1 as a where false';
    expect(await written(sql, format, { isLazy: true }, true)).toEqual(await written(sql, format, {}, false));
  });

  test("a large report's rows", async () => {
    const sql = `select ${column('varchar', TEXTS)}, ${column('timestamp', TIMES, 'at_utc')}, 1.50 as n`;
    const large = { isLarge: true };
    expect(await written(sql, format, large, true)).toEqual(await written(sql, format, large, false));
  });
});

const csvOf = (sql) =>
  lake.read(async ({ engine }) => {
    const path = join(newFolder(), 'result');
    await writeResult(await engine.query(sql, { isLazy: true }), 'csv', path);
    return readFileSync(path, 'utf8');
  });

test("rows keep the query's order, though several threads write them", async () => {
  const numbers = Array.from({ length: 300_000 }, (_, index) => 299_999 - index);
  const csv = await csvOf('select range as n from range(300000) order by n desc');
  expect(csv === `n\n${numbers.join('\n')}\n`).toBe(true);
});

test('what DuckDB cannot copy is written row by row', async () => {
  expect(await csvOf("select cast('a' as blob) as b")).toBe('b\na\n');
  expect(await csvOf('pragma version')).toMatch(/^library_version,.*\nv\d/);
});

test('an error half-way is told as it is without a file', async () => {
  const sql = "select\n  cast(if(range = 200000, 'x', '1') as date) from range(200000, 200001)";
  const error = await lake.sql(sql).catch(({ message }) => message);
  expect(error).toContain('LINE 2');
  await expect(csvOf(sql)).rejects.toHaveProperty('message', error);
});

test('a query that is copied reads and writes no other file', async () => {
  const path = join(newFolder(), 'other.csv');
  await expect(csvOf(`select * from read_text(${literal(__filename)})`)).rejects.toThrow('no other file');
  await expect(csvOf(`copy (select 1) to '${path}'`)).rejects.toThrow('read-only');
  await expect(csvOf(`select 1)) to '${path}' --`)).rejects.toThrow('syntax error');
  expect(() => readFileSync(path)).toThrow('ENOENT');
});
