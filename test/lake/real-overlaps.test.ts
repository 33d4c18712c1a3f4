import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { realPath, withRealData } from '../support/expected.js';
import { lakeWith, TestLake } from '../support/lake.js';

const rowsOf = (name: string) =>
  Papa.parse(readFileSync(realPath(name), 'utf8'), { header: true, skipEmptyLines: true }).data;
const csv = (rows: object[], columns?: string[]) => Papa.unparse(rows, { columns });
const without = (rows: object[], ...dropped: string[]) =>
  Object.keys(rows[0]).filter((name) => !dropped.includes(name));
const counts = async (lake) => (await lake.sql('select count(*), count(carrier_code) from flights')).rows[0];

withRealData('real downloads that overlap', () => {
  test('halves of a selection with no flight numbers, and the whole of it', async () => {
    const all = rowsOf('layouts/ontime-form-2017-01.csv');
    const lake = await lakeWith({ a: csv(all.slice(0, 5000)), b: csv(all.slice(5000)) });
    expect(await counts(lake)).toEqual([all.length, all.length]);
    await lake.add({ all: csv(all), odd: csv(all.filter((_, index) => index % 2)) });
    expect(await counts(lake)).toEqual([all.length, all.length]);
  });

  test('parts with no carrier', async () => {
    const lake = new TestLake();
    await lake.ingest([realPath('faults/parts-without-carrier')]);
    expect(await counts(lake)).toEqual([18_816, 0]);
  });

  test("a month, then one carrier's rows with few columns", async () => {
    const all = rowsOf('layouts/ontime-excel-2023-01.csv');
    const few = csv(
      all.filter((row) => row.OP_UNIQUE_CARRIER === 'AA'),
      ['FL_DATE', 'ORIGIN', 'DEST', 'ARR_DELAY'],
    );
    expect(await counts(await lakeWith({ all: csv(all), few }))).toEqual([all.length, all.length]);
  });

  test.each([
    [['ARR_DELAY']],
    [['OP_UNIQUE_CARRIER', 'DEP_DELAY']],
    [['OP_UNIQUE_CARRIER', 'OP_CARRIER_FL_NUM', 'CRS_DEP_TIME', 'ARR_DELAY']],
  ])("one airport's flights by code, then another's by id, with %s", async (columns) => {
    const all = rowsOf('layouts/ontime-excel-2023-01.csv');
    const sizeOf = (code) => all.filter(({ ORIGIN }) => ORIGIN === code).length;
    const busiest = [...new Set(all.map(({ ORIGIN }) => ORIGIN))].sort((a, b) => sizeOf(b) - sizeOf(a));
    const [first, second] = busiest.map((code) => all.filter(({ ORIGIN }) => ORIGIN === code));
    const lake = await lakeWith({
      codes: csv(first, ['FL_DATE', 'ORIGIN', 'DEST', ...columns]),
      ids: csv(second, ['FL_DATE', 'ORIGIN_AIRPORT_ID', 'DEST_AIRPORT_ID', ...columns]),
    });
    expect((await counts(lake))[0]).toBe(first.length + second.length);
  });

  test.each([[['MONTH']], [['MONTH', 'QUARTER']]])(
    'a year of T-100 without %s, and December, in either order',
    async (dropped) => {
      const all = rowsOf('main/T_T100_SEGMENT_ALL_CARRIER.csv');
      const [year, december] = [
        csv(all, without(all, ...dropped)),
        csv(all.filter(({ MONTH }) => MONTH === '12')),
      ];
      for (const files of [
        { year, december },
        { december, year },
      ])
        expect(await (await lakeWith(files)).column('select sum(passengers) from segments')).toEqual([
          210_121_961,
        ]);
    },
  );

  test('an airport that changed its code is one airport', async () => {
    const lake = new TestLake();
    await lake.ingest([realPath('faults/code-change')]);
    expect(await lake.answer('airport-passengers')).toContainEqual(
      expect.objectContaining({ airport_code: 'NEW', passengers: 1100 }),
    );
    expect(await lake.answer('busiest-airports')).toContainEqual(
      expect.objectContaining({ airport_code: 'NEW', flights: 31 }),
    );
  });
});
