import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { realPath, withRealData } from '../support/expected.js';
import { TestLake } from '../support/lake.js';

withRealData("the Mesonet's real files", () => {
  const lake = new TestLake();
  beforeAll(() => lake.ingest([realPath('weather')]));

  test('every row of the three layouts is stored', async () => {
    expect((await lake.sources()).map(({ read, stored }) => [read, stored])).toEqual([
      [1793, 1793],
      [19_338, 19_338],
      [165, 165],
    ]);
  });

  test("LaGuardia's hours add up to its published daily totals", async () => {
    // The climate day runs from midnight in standard time.
    const sql = `select round(sum(precipitation_in), 2) from weather where airport_code = 'LGA'
      and hour_utc >= timestamp '2013-06-01 05:00:00' and hour_utc < timestamp '2013-07-31 05:00:00'`;
    expect(await lake.column(sql)).toEqual([10.96]);
  });

  test('five-minute rows are found as well without the METAR', async () => {
    const text = gunzipSync(readFileSync(realPath('weather/iem-lga-2017-debug-5min.csv.gz'))).toString();
    await lake.add({ 'bare.csv': text.replace(/,[^,\n]*$/gm, '').replace(/^LGA/gm, 'ZZZ') });
    const hoursOf = (station: string) =>
      lake.rows(`select hour_utc, precipitation_in, visibility_mi, wind_mph, gust_mph, reports
        from weather where station = '${station}' and year = 2017 order by hour_utc`);
    const known = await hoursOf('LGA');
    expect(known.length).toBeGreaterThan(1500);
    expect(await hoursOf('ZZZ')).toEqual(known);
  });
});
