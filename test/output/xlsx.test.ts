import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import readWorkbook from 'read-excel-file/node';
import { openPromise } from 'yauzl';
import { writeResult } from '../../src/output/formats.js';
import { Texts } from '../../src/output/xlsx/texts.js';
import { newFolder } from '../support/files.js';
import { TestLake } from '../support/lake.js';

async function written(types, batches, options = {}) {
  const path = join(newFolder(), 'result.xlsx');
  const columns = Object.entries(types).map(([name, type]) => ({ name, type }));
  await writeResult({ columns, batches }, 'xlsx', path, options);
  return path;
}

async function partOf(path, name) {
  const zip = await openPromise(path);
  for await (const entry of zip.eachEntry())
    if (entry.fileName === name) return text(await zip.openReadStreamPromise(entry));
}

const sheetsOf = (path) => readWorkbook(path, { trim: false });

test('any text comes back as it was, and none is a formula', async () => {
  const texts = ['=1+1', ' <a> & "b" ', 'a\r\n\tb', '\x1b\0\uffff', '_x0041_', '_x0041\x1b', '東京😀', '007'];
  const path = await written({ '<é>': 'varchar' }, [texts.map((text) => [text])]);
  expect((await sheetsOf(path))[0].data.flat()).toEqual(['<é>', ...texts]);
  expect(await partOf(path, 'xl/sharedStrings.xml')).not.toMatch(/[^\P{Cc}\t\n]|\uffff/u);
  expect(await partOf(path, 'xl/worksheets/sheet1.xml')).not.toContain('<f');
});

test('what Excel cannot hold is text, or is left out and counted', async () => {
  const note = jest.fn();
  const row = ['1899-12-31', Number.NaN, -Infinity, '9007199254740993', 'x'.repeat(32_768), 1];
  const types = { a: 'date', b: 'double', c: 'double', d: 'bigint', e: 'varchar', f: 'integer' };
  const [{ data }] = await sheetsOf(await written(types, [[row]], { note }));
  expect(data[1]).toEqual(['1899-12-31', 'NaN', '-Infinity', '9007199254740993', null, 1]);
  expect(note.mock.calls).toEqual([[expect.stringContaining('1 cell left empty')]]);
});

test("the header is bold and frozen, and a column's width and decimals follow from all its rows", async () => {
  const path = await written({ a: 'double', b: 'double' }, [[[1.5, 1.5]], [[2, 1.23456]]]);
  const xml = await partOf(path, 'xl/worksheets/sheet1.xml');
  const styles = (await partOf(path, 'xl/styles.xml')).split('<cellXfs')[1].match(/<xf [^>]*/g);
  const styleOf = (cell) => styles[new RegExp(`r="${cell}" s="(\\d)"`).exec(xml)?.[1] ?? 0];
  expect(xml).toMatch(/ySplit="1".*state="frozen".*width="6".*width="10"/);
  expect(styleOf('A1')).toContain('fontId="1"');
  expect([styleOf('A2'), styleOf('B2')].map((style) => style.includes('numFmtId="0"'))).toEqual([
    false,
    true,
  ]);
});

test('rows find their sheet in any order, past column Z too; no rows leave the header', async () => {
  const types = Object.fromEntries(Array.from({ length: 28 }, (_, index) => [`c${index}`, 'integer']));
  const rows = Array.from({ length: 600 }, (_, n) =>
    Array.from({ length: 28 }, (_, c) => (c ? n + c : n % 2)),
  );
  const sheets = await sheetsOf(
    await written(types, [rows.slice(0, 550), [], rows.slice(550)], { sheetBy: 'c0' }),
  );
  expect(sheets).toEqual(
    [0, 1].map((key) => ({
      sheet: `${key}`,
      data: [Object.keys(types), ...rows.filter(([own]) => own === key)],
    })),
  );
  expect(await sheetsOf(await written({ a: 'integer' }, []))).toEqual([{ sheet: 'Result', data: [['a']] }]);
});

test('one row more than a sheet holds is an error', async () => {
  await expect(written({ a: 'integer' }, [[[1]], new Array(1_048_575).fill([1])])).rejects.toThrow(
    'A sheet holds 1,048,575 rows and this result has more. Use CSV or Parquet.',
  );
});

test('too many rows are refused before any is read, where their number is known', async () => {
  const refusal = new TestLake().read(async ({ engine }) => {
    const result = await engine.query('select * from range(1048576)');
    return writeResult({ ...result, batches: [] }, 'xlsx', join(newFolder(), 'result.xlsx'));
  });
  await expect(refusal).rejects.toThrow('A sheet holds 1,048,575 rows');
});

test('texts stop being kept in memory once there are too many', () => {
  const texts = new Texts();
  const first = texts.cellEnd('first');
  for (let count = 0; count < 700; count++) texts.cellEnd(String(count).padEnd(30_000));
  expect(texts.cellEnd('a<')).toBe(' t="inlineStr"><is><t xml:space="preserve">a&lt;</t></is></c>');
  expect(texts.cellEnd('first')).toBe(first);
});
