import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import writeWorkbook from 'write-excel-file/node';
import { lines, zipOf } from '../support/files.js';
import { lakeWith, refusalOf } from '../support/lake.js';
import { airports, flights } from '../support/rows.js';
import { casesOf } from '../support/thorough.js';

const dialect = fc.record({
  delimiter: fc.constantFrom(',', ',', ';', '\t', '|'),
  quoteAll: fc.boolean(),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf8', 'utf8', 'utf8-bom', 'utf16-le', 'utf16-be', 'win1252'),
  missing: fc.constantFrom('', 'NA', '\\N', 'N/A'),
  decimalComma: fc.boolean(),
  floats: fc.boolean(),
  dates: fc.constantFrom('iso', 'form', 'excel'),
  header: fc.constantFrom(
    (name) => name,
    (name) => name.toLowerCase().replaceAll('_', ' '),
  ),
  reversed: fc.boolean(),
  index: fc.boolean(),
  trailing: fc.boolean(),
  title: fc.constantFrom(false, false, true),
  blankLines: fc.boolean(),
  packing: fc.constantFrom('none', 'gz', 'zip'),
});

/** Writes rows of text, numbers, dates and nulls as some tool would. */
async function written(header: string[], rows: unknown[][], d) {
  const spelled = (value) => {
    if (value === null) return d.missing;
    if (value instanceof Date) {
      const american = `${value.getUTCMonth() + 1}/${value.getUTCDate()}/${value.getUTCFullYear()}`;
      if (d.dates === 'iso') return value.toISOString().slice(0, 10);
      return d.dates === 'excel' && d.delimiter === ',' ? `${american} 0:00` : `${american} 12:00:00 AM`;
    }
    if (typeof value !== 'number') return value;
    const digits = d.floats && Number.isInteger(value) ? value.toFixed(1) : String(value);
    return d.decimalComma ? digits.replace('.', ',') : digits;
  };
  const quoted = (text) => (d.quoteAll || /["\n,;\t|]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const all = [header.map(d.header), ...rows.map((row) => row.map(spelled))].map((fields, line) => {
    const ordered = d.reversed ? fields.toReversed() : fields;
    return [
      ...(d.index ? [line ? String(line - 1) : ''] : []),
      ...ordered.map(quoted),
      ...(d.trailing ? [''] : []),
    ].join(d.delimiter);
  });
  const text = [...(d.title ? ['My export', ''] : []), ...all].join(
    d.blankLines ? d.lineEnd.repeat(2) : d.lineEnd,
  );
  const bytes = iconv.encode(text, d.encoding.replace('-bom', ''), { addBOM: /bom|16/.test(d.encoding) });
  return { none: () => bytes, gz: () => gzipSync(bytes), zip: () => zipOf({ 'data.csv': bytes }) }[
    d.packing
  ]();
}

const optional = (arbitrary) => fc.option(arbitrary, { nil: null });
const code = fc.stringMatching(/^[A-Z]{3}$/);
const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();

test('flights in any dialect read back equal', async () => {
  const day = fc.integer({ min: 0, max: 90 }).map((days) => new Date(Date.UTC(2020, 0, 1 + days)));
  const clock = fc.tuple(fc.nat(23), fc.nat(59)).map(([hours, minutes]) => hours * 100 + minutes);
  const row = fc.tuple(
    day,
    fc.constantFrom('ZZ', 'NA', '9E'),
    code,
    code,
    optional(clock),
    optional(fc.integer({ min: -60, max: 2000 })),
    optional(fc.constantFrom('N01ZZ', 'N02')),
  );
  const header = ['FL_DATE', 'OP_CARRIER', 'ORIGIN', 'DEST', 'DEP_TIME', 'ARR_DELAY', 'TAIL_NUM'];
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 12 }),
    dialect,
    async (rows, d) => {
      const lake = await lakeWith({ file: await written(header, rows, d) });
      const stored = await lake.sql(
        'select flight_date, carrier_code, origin, dest, departure_hhmm, arrival_delay_min, tail_number from flights',
      );
      expect(sorted(stored.rows)).toEqual(
        sorted(rows.map(([date, ...rest]) => [date.toISOString().slice(0, 10), ...rest])),
      );
    },
  );
  await fc.assert(property, { seed: 11, numRuns: casesOf(40) });
});

test('names and decimals in any dialect read back equal', async () => {
  const name = fc
    .string({ unit: fc.constantFrom(...'ab é"\',;\t|\n<=ñß€'), maxLength: 8 })
    .map((middle) => `X${middle}x`);
  const degrees = fc.integer({ min: -8999, max: 8999 }).map((hundredths) => hundredths / 100);
  const rows = fc.uniqueArray(
    fc.tuple(code, name, optional(name), fc.constant('WI'), degrees, optional(degrees)),
    { minLength: 1, maxLength: 8, selector: ([iata]) => iata },
  );
  const property = fc.asyncProperty(rows, dialect, async (table, d) => {
    const lake = await lakeWith({
      file: await written(['iata', 'airport', 'city', 'state', 'lat', 'long'], table, d),
    });
    const stored = await lake.sql(
      'select airport_code, name, city, state_code, latitude, longitude from expo_airports',
    );
    expect(sorted(stored.rows)).toEqual(sorted(table));
  });
  await fc.assert(property, { seed: 12, numRuns: casesOf(30) });
});

test('an Excel workbook, with real dates and a sheet that is not data', async () => {
  const date = { value: new Date('2024-03-02'), format: 'd/m/yyyy' };
  const data = [
    ['Flights'],
    [],
    ['FL_DATE', 'ORIGIN', 'DEST', 'DEP_TIME'],
    [date, 'AAA', 'BBB', 5],
    [date, 'AAA', 'BBB', 'soon'],
  ];
  const workbook = await writeWorkbook([
    { sheet: 'Readme', data: [['About']] },
    { sheet: 'March', data },
  ]).toBuffer();
  const lake = await lakeWith({ 'f.xlsx': workbook });
  expect((await lake.sql('select flight_date, departure_hhmm from flights')).rows).toEqual([
    ['2024-03-02', 5],
  ]);
  expect(await lake.rejects()).toMatchObject([{ file: 'f.xlsx:March', line: 5 }]);
});

test('spaces after delimiters, thousands marks and mixed line ends', async () => {
  const lake = await lakeWith({
    'f.csv':
      'FL_DATE, ORIGIN, CITY, DEST, DISTANCE\r\n2024-03-01, AAA, "A, B", BBB, "1,234.00"\n2024-03-01, AAA, x, BBB, 7\r',
  });
  expect(await lake.column('select distance_mi from flights order by 1')).toEqual([7, 1234]);
});

test('a character that straddles two chunks of a large file', async () => {
  const many = Array.from({ length: 6000 }, () => ({ iata: 'AAA', name: '東'.repeat(40) }));
  const lake = await lakeWith({
    'a.dat': airports(...many.map((row, i) => ({ ...row, city: `C${i}` }))).replaceAll('\n', '\r\n'),
  });
  expect((await lake.sql('select name, count(*) from airports group by 1')).rows).toEqual([
    ['東'.repeat(40), 6000],
  ]);
});

describe('what the content leaves open', () => {
  const semicolons = (...rows) => lines('FL_DATE;ORIGIN;DEST;DISTANCE', ...rows);

  test('day or month first', async () => {
    const text = semicolons('01.02.2023;AAA;BBB;5');
    expect(await refusalOf('f.csv', text)).toMatch(/line 2 has the date "01.02.2023".*--date-order/);
    expect(
      await (await lakeWith({ text }, { dateOrder: 'dmy' })).column('select flight_date from flights'),
    ).toEqual(['2023-02-01']);
  });

  test('a later row or a month column settles the order', async () => {
    const later = await lakeWith({ 'f.csv': flights({ FL_DATE: '1/2/2023' }, { FL_DATE: '13/2/2023' }) });
    expect(await later.column('select flight_date from flights order by 1')).toEqual([
      '2023-02-01',
      '2023-02-13',
    ]);
    const beside = await lakeWith({ 'f.csv': flights({ FL_DATE: '01/02/23', MONTH: 2 }) });
    expect(await beside.column('select flight_date from flights')).toEqual(['2023-02-01']);
  });

  test('a decimal or a thousand', async () => {
    const text = semicolons('2023-02-01;AAA;BBB;1.000');
    expect(await refusalOf('f.csv', text)).toMatch(/line 2 has "1.000".*--decimal-mark/);
    expect(
      await (await lakeWith({ text }, { decimalMark: 'comma' })).column('select distance_mi from flights'),
    ).toEqual([1000]);
  });

  test('a code page: an option reads loaded content again, and leaves UTF-8 alone', async () => {
    const bytes = iconv.encode(airports({ iata: 'AAA', city: 'Омск' }), 'win1251');
    const lake = await lakeWith({ 'a.dat': bytes });
    await lake.add({ 'a.dat': bytes, 'c.csv': 'Zürich,8.5_47.4\n' }, { encoding: 'windows-1251' });
    expect(
      await lake.column('select city from airports union all select city from city_locations order by 1'),
    ).toEqual(['Zürich', 'Омск']);
    expect(await lake.sources()).toHaveLength(2);
  });
});
