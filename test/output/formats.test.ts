import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import readWorkbook from 'read-excel-file/node';
import { asResult } from '../../src/engines/engine.js';
import { writeResult } from '../../src/output/formats.js';
import { renderTable } from '../../src/output/table.js';
import { rowsOf } from '../../src/status/listings.js';
import { newFolder } from '../support/files.js';

const RESULT = rowsOf({ name: 'varchar', day: 'date', n: 'bigint', share: 'double', ok: 'boolean' }, [
  ['Zürich, "CH"', '2024-03-01', -5, 1.5, true],
  ['=1+1\n\x1b[2J\x9b', null, '9007199254740993', null, null],
]);

async function written(format, rows = RESULT, options = {}) {
  const path = join(newFolder(), `result.${format}`);
  await writeResult(asResult(rows), format, path, options);
  return path;
}
const textOf = async (...call) => readFileSync(await written(...call), 'utf8');

test('CSV keeps accents for Excel, and makes no formula of text but leaves numbers alone', async () => {
  expect(await textOf('csv', RESULT, { forExcel: true })).toBe(
    '\ufeffname,day,n,share,ok\n"Zürich, ""CH""",2024-03-01,-5,1.5,true\n"\'=1+1\n\x1b[2J\x9b",,9007199254740993,,\n',
  );
});

test('JSON is one array with exact numbers and nulls', async () => {
  const text = await textOf('json');
  expect(JSON.parse(text)).toMatchObject([
    { name: 'Zürich, "CH"', day: '2024-03-01', n: -5, share: 1.5, ok: true },
    { name: RESULT.rows[1][0], day: null },
  ]);
  expect(text).toContain('"n":9007199254740993');
  expect(await textOf('json', { ...RESULT, rows: [] })).toBe('[]\n');
});

test('a timestamp is ISO text in JSON, and a real one in a workbook and in Parquet', async () => {
  const rows = rowsOf({ at: 'timestamp' }, [['2008-03-08T14:15:00Z']]);
  expect(JSON.parse(await textOf('json', rows))).toEqual([{ at: '2008-03-08T14:15:00Z' }]);
  const [{ data }] = await readWorkbook(await written('xlsx', rows));
  expect(Math.round(data[1][0].getTime() / 1000)).toBe(1204985700);
  const duckDb = await (await DuckDBInstance.create()).connect();
  const read = await duckDb.runAndReadAll(
    `select typeof("at"), epoch("at") from '${await written('parquet', rows)}'`,
  );
  expect(read.getRows()).toEqual([['TIMESTAMP', 1204985700]]);
});

test.each(['table', 'csv', 'json'])('%s sends no control code to a terminal', async (format) => {
  expect(await textOf(format, RESULT, { terminalWidth: 200 })).not.toMatch(/[^\P{Cc}\n]/u);
});

test('a table lines up wide characters and decimals, and says what does not fit', () => {
  const rows = rowsOf({ city: 'varchar', km: 'double' }, [
    ['東京', 1],
    ['Oslo', 10.25],
  ]);
  expect(renderTable(rows).text).toBe('city     km\n----  -----\n東京   1.00\nOslo  10.25\n');
  expect(renderTable(RESULT, 20).omitted).toEqual(['ok']);
});

test('a workbook has real numbers and dates, text that stays text, and a sheet for each value', async () => {
  const sheets = await readWorkbook(await written('xlsx', RESULT, { sheetBy: 'ok' }));
  expect(sheets.map(({ sheet }) => sheet)).toEqual(['true', 'null']);
  expect(JSON.stringify(sheets[0].data[1])).toBe(
    JSON.stringify(['Zürich, "CH"', new Date('2024-03-01'), -5, 1.5, true]),
  );
  expect(sheets[1].data[1][0]).toMatch(/^=1\+1/);
});

test('Parquet keeps types and values', async () => {
  const connection = await (await DuckDBInstance.create()).connect();
  const read = await connection.runAndReadAll(`from '${await written('parquet')}'`);
  expect(read.columnTypes().map(String)).toEqual(['VARCHAR', 'DATE', 'BIGINT', 'DOUBLE', 'BOOLEAN']);
  expect(read.getRowsJson().map(String)).toEqual(RESULT.rows.map(String));
});

describe('GeoJSON', () => {
  const geometries = async (...wkts) =>
    JSON.parse(
      await textOf(
        'geojson',
        rowsOf(
          { wkt: 'varchar' },
          wkts.map((wkt) => [wkt]),
        ),
      ),
    ).features.map(({ geometry }) => geometry);

  test('has a feature for each row, with or without a position', async () => {
    expect(await geometries('POINT (1 2)', null)).toEqual([{ type: 'Point', coordinates: [1, 2] }, null]);
  });

  test('cuts a route at the date line, where its great circle crosses', async () => {
    const [{ coordinates }] = await geometries('LINESTRING (135 45, -135 45)');
    expect(coordinates).toEqual([
      [
        [135, 45],
        [180, 54.73561],
      ],
      [
        [-180, 54.73561],
        [-135, 45],
      ],
    ]);
  });

  test('needs geometry', async () => {
    await expect(written('geojson')).rejects.toThrow('no geometry');
  });
});
