import { DuckDbEngine } from '../../src/engines/duckdb-engine.js';
import { findReport } from '../../src/reports/library.js';
import { runReport } from '../../src/reports/run-report.js';
import { sharedLakeWith, type TestLake } from '../support/lake.js';
import { flights } from '../support/rows.js';

/** Forty months, with gaps between the years. */
const MONTHS = Array.from({ length: 40 }, (_, n) => `${2000 + 2 * Math.floor(n / 9)}-0${1 + (n % 9)}`);
let lake: TestLake;

beforeAll(async () => {
  const rows = MONTHS.flatMap((month, n) =>
    Array.from({ length: n + 1 }, (_, number) => ({ FL_DATE: `${month}-05`, OP_CARRIER_FL_NUM: number })),
  );
  lake = await sharedLakeWith({ 'f.csv': flights(...rows) });
});

test.each([
  ['busiest-airports', { month: 'all', top: 1 }, 0],
  ['busiest-airports', { period: '2000-03..2020', top: 1 }, 2],
  ['airport-days', { period: 'all', airport: 'BBB' }, 0],
])('%s %j, run in parts, has each month once and in order', async (name, given, first) => {
  const query = jest.spyOn(DuckDbEngine.prototype, 'query');
  const report = { ...findReport(name), large: 1 };
  const { rows } = await lake.read((snapshot) => runReport(snapshot, report, given));
  const counts = rows.map(([period, , , count]) => [period.slice(0, 7), count]);
  expect(counts).toEqual(MONTHS.map((month, n) => [month, n + 1]).slice(first));
  expect(query.mock.calls.flatMap(([, options]) => options?.parts ?? [])).toHaveLength(2);
  query.mockRestore();
});
