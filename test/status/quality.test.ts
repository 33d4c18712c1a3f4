import { checkQuality } from '../../src/status/quality.js';
import { lines } from '../support/files.js';
import { lakeWith } from '../support/lake.js';
import { airports, flights, routes, segments } from '../support/rows.js';

const findingsIn = async (files) =>
  (await (await lakeWith(files)).read(checkQuality)).rows.map((row) => row.join(' | '));
const wholeMonth = (month, days) =>
  Array.from({ length: days }, (_, i) => ({ FL_DATE: `2023-${month}-${i + 1}` }));
const LOOK_UPS = {
  a: airports({ iata: 'AAA' }, { iata: 'BBB' }),
  c: lines('Code,Description', 'ZZ,Zed Air'),
};

test('whole, known data has no findings', async () => {
  expect(await findingsIn({ ...LOOK_UPS, f: flights(...wholeMonth(1, 31), ...wholeMonth(2, 28)) })).toEqual(
    [],
  );
});

test('gaps, strangers, overfull aircraft, corrections and rejects are all counted', async () => {
  const findings = await findingsIn({
    ...LOOK_UPS,
    f: `${flights(...wholeMonth(1, 31), ...wholeMonth(2, 28), { FL_DATE: '2023-05-01', DEST: 'XXX', OP_UNIQUE_CARRIER: 'QQ', CRS_DEP_TIME: 2400 })}bad\n`,
    s: segments({ PASSENGERS: 201 }, { MONTH: 12 }),
    r: routes('AAA>BBB AAA>YYY'),
  });
  expect(findings).toEqual([
    'flights | months missing between the first and the last | 2 | 2023-03..2023-04',
    'flights | months with under half the usual rows | 1 | 2023-05 (1 row)',
    'flights | months only partly covered | 1 | 2023-05 (1 of 31 days)',
    'flights | rows with an airport that no look-up has | 1 | XXX',
    'flights | rows with a carrier that no look-up has | 1 | QQ',
    'flights | rows with an airport that has no time zone; a flight from it has no UTC times | 1 | XXX',
    'flights | rows rejected | 1 | `airlake rejects` shows them',
    expect.stringMatching(/^flights \| rows corrected: time-2400 \| 1 /),
    'routes | rows with an airport that is not in airports; they take no part in trips | 1 | YYY',
    'routes | rows whose airline id is missing or not in airlines (none is loaded) | 2 | ',
    'segments | months missing from the years loaded | 10 | 2024-02..2024-11',
    'segments | rows with more passengers than seats | 1 | AAA-BBB',
  ]);
});
