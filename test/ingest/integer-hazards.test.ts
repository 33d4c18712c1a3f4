import { Workbench } from '../../src/engines/workbench.js';
import { hasIntegerHazard } from '../../src/ingest/read/integer-hazards.js';
import { survey } from '../../src/ingest/read/survey.js';
import { literal } from '../../src/shared/sql.js';
import { file, lines, newFolder } from '../support/files.js';
import { lakeWith } from '../support/lake.js';

function spellingsUpTo(length) {
  const shorter = length === 1 ? [] : spellingsUpTo(length - 1);
  return [...'015-+eExXbB.( \t\v\fn'].flatMap((first) => ['', ...shorter].map((rest) => first + rest));
}

test('every short spelling that DuckDB reads otherwise as an integer than as a double is a hazard', async () => {
  const spellings = spellingsUpTo(4);
  const path = file('f.csv', spellings.map((text, index) => `${index},${text}\n`).join(''));
  const readAs = (type) =>
    `read_csv(${literal(path)}, auto_detect = false, ignore_errors = true, columns = {i: 'integer', n: '${type}'})`;
  const differing = await Workbench.use(newFolder(), (bench) =>
    bench.rows(
      `select i from ${readAs('integer')} as a left join ${readAs('double')} as b using (i) where a.n is distinct from b.n`,
    ),
  );
  const misread = differing.map(({ i }) => spellings[i]);
  expect(misread).toEqual(expect.arrayContaining(['1.5', '1e-1', '0x1', '- ']));
  expect(misread.filter((text) => !hasIntegerHazard(Buffer.from(`7,${text},7`)))).toEqual([]);
});

test('a row as the Data Expo has it is no hazard', () => {
  expect(hasIntegerHazard(Buffer.from('1991,1,PA (1),N10XJ,N20BE,-5,NA\r\n'))).toBe(false);
});

test.each([0, 1, 2, 3])('a mark is found %i bytes before the end of a chunk of the survey', async (bytes) => {
  const before = '1'.repeat(2 ** 22 - bytes - 1);
  const isHazardous = async (value) =>
    (await survey(file('f.csv', `${before},${value},1`), () => {})).hasIntegerHazard;
  expect(await Promise.all(['0x1', '1e-1', '111'].map(isHazardous))).toEqual([true, true, false]);
});

test.each([
  ['7.0', { stored: 201, rejected: 0 }, 1007],
  ['7.5', { stored: 200, rejected: 1 }, 1000],
  ['0x7', { stored: 200, rejected: 1 }, 1000],
  ['- ', { stored: 201, rejected: 0 }, 1000],
])('"%s" far down a file of plain integers', async (value, account, minutes) => {
  const rows = [...Array(200).fill(5), value].map((taxiIn) => `2024,2,1,AAA,BBB,${taxiIn},2400`);
  const lake = await lakeWith({ f: lines('Year,Month,DayofMonth,Origin,Dest,TaxiIn,DepTime', ...rows) });
  expect(await lake.sources()).toMatchObject([account]);
  expect((await lake.sql('select sum(taxi_in_min), min(taxi_in_min) from flights')).rows).toEqual([
    [minutes, 5],
  ]);
  expect((await lake.manifest()).sources[0].corrections).toEqual({ 'time-2400': account.stored });
});
