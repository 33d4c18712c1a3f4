import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/shared/package-root.js';
import { checkQuality } from '../../src/status/quality.js';
import { newFolder } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';
import { flights } from '../support/rows.js';
import { airportsIn } from '../support/zones.js';

const ZONES = {
  JFK: 'America/New_York',
  LAX: 'America/Los_Angeles',
  PHX: 'America/Phoenix',
  HNL: 'Pacific/Honolulu',
  GUM: 'Pacific/Guam',
  DEL: 'Asia/Kolkata',
  BAD: 'Mars/Olympus',
};
const AIRPORTS = { 'airports.dat': airportsIn(ZONES) };

/** In 2024 the US changed its clocks on 10 March and 3 November. Each has what was scheduled, worked out by hand. */
const KNOWN = [
  ['winter', '03-09 JFK 0900 LAX 1200', 360, '03-09T14:00', '03-09T20:00'],
  ['before the jump', '03-10 JFK 0159 LAX 0559', 360, '03-10T06:59', '03-10T12:59'],
  ['a skipped time', '03-10 JFK 0230 LAX 0630', 360, '03-10T07:30', '03-10T13:30'],
  ['after the jump', '03-10 JFK 0300 LAX 0600', 360, '03-10T07:00', '03-10T13:00'],
  ['a clock that ignores the jump', '03-09 LAX 2230 JFK 0630', 300, '03-10T06:30', '03-10T11:30'],
  ['no summer time', '03-11 PHX 0900 HNL 1230', 390, '03-11T16:00', '03-11T22:30'],
  ['before the repeated hour', '11-03 JFK 0059 LAX 0259', 360, '11-03T04:59', '11-03T10:59'],
  ['a repeated time', '11-03 JFK 0130 LAX 0430', 360, '11-03T06:30', '11-03T12:30'],
  ['2400', '12-31 JFK 2400 LAX 0300', 360, '+01-01T05:00', '+01-01T11:00'],
  ['0000', '03-05 JFK 0000 LAX 0300', 360, '03-05T05:00', '03-05T11:00'],
  ['past 2400, into summer time', '03-09 JFK 2730 LAX 0630', 360, '03-10T07:30', '03-10T13:30'],
  ['by the clock', '03-05 JFK 0900 LAX 1215', '', '03-05T14:00', '03-05T20:15'],
  ['by the clock, overnight', '03-05 LAX 2230 JFK 0645', '', '03-06T06:30', '03-06T11:45'],
  ['by the clock, at 2400', '03-05 JFK 2100 LAX 2400', '', '03-06T02:00', '03-06T08:00'],
  ['by the clock, over the jump', '03-09 LAX 2230 JFK 0730', '', '03-10T06:30', '03-10T11:30'],
  ['by the clock, over the repeat', '11-02 LAX 2230 JFK 0530', '', '11-03T05:30', '11-03T10:30'],
  ['by an earlier clock', '03-11 PHX 0900 LAX 0855', '', '03-11T16:00', '03-11T15:55'],
  ['the date line, to yesterday', '03-05 GUM 0700 HNL 1815', '', '03-04T21:00', '03-05T04:15'],
  ['the date line, two days on', '03-05 HNL 2300 GUM 0300', '', '03-06T09:00', '03-06T17:00'],
  ['half an hour off', '03-05 DEL 0100 JFK 0600', '', '03-04T19:30', '03-05T11:00'],
  ['an unknown zone', '03-05 BAD 0900 JFK 1000', 60, null, null],
  ['an unknown airport', '03-05 ZZZ 0900 JFK 1000', 60, null, null],
  ['to an unknown airport', '03-05 JFK 0900 ZZZ 1000', 60, '03-05T14:00', '03-05T15:00'],
  ['to one by the clock', '03-05 JFK 0900 ZZZ 1000', '', '03-05T14:00', null],
];
const ROWS = KNOWN.map(([, words, CRS_ELAPSED_TIME], index) => {
  const [day, ORIGIN, CRS_DEP_TIME, DEST, CRS_ARR_TIME] = words.split(' ');
  const rest = { OP_CARRIER_FL_NUM: 100 + index, CRS_ELAPSED_TIME, DEP_DELAY: 90, ARR_DELAY: -5 };
  return { FL_DATE: `2024-${day}`, ORIGIN, CRS_DEP_TIME, DEST, CRS_ARR_TIME, ...rest };
});
const FLIGHTS = { 'flights.csv': flights(...ROWS) };

function utc(time: string | null, minutesLater = 0) {
  if (time === null) return null;
  const moment = Date.parse(`${time.startsWith('+') ? `2025-${time.slice(1)}` : `2024-${time}`}Z`);
  return new Date(moment + minutesLater * 60_000).toISOString().replace('.000', '');
}

const TRUE_TIMES = KNOWN.map(([name, , , leaves, arrives]) => [
  name,
  utc(leaves),
  utc(leaves, 90),
  utc(arrives),
  utc(arrives, -5),
]);

async function timesIn(lake: TestLake) {
  const { rows } = await lake.sql(
    'select scheduled_departure_utc, departure_utc, scheduled_arrival_utc, arrival_utc from flights order by flight_number',
  );
  return rows.map((row, index) => [KNOWN[index][0], ...row]);
}

const NO_TIMES = KNOWN.map(([name]) => [name, null, null, null, null]);

test('airports first: the times are made as the file is read, and follow the airports from then on', async () => {
  const lake = await lakeWith(AIRPORTS);
  await lake.add(FLIGHTS);
  expect(await timesIn(lake)).toEqual(TRUE_TIMES);
  expect((await lake.manifest()).sources.at(-1).pieces.every(({ zones }) => zones)).toBe(true);
  expect((await lake.read(checkQuality)).rows).toContainEqual([
    'flights',
    expect.stringMatching(/no time zone/),
    4,
    'ZZZ, BAD',
  ]);

  await lake.add({ 'newer.dat': airportsIn({ ...ZONES, JFK: 'America/Chicago' }) });
  expect((await timesIn(lake))[0][1]).toBe('2024-03-09T15:00:00Z');
  await lake.remove('airports.dat');
  await lake.remove('newer.dat');
  expect(await timesIn(lake)).toEqual(NO_TIMES);
});

test('flights first', async () => {
  const lake = await lakeWith(FLIGHTS);
  expect(await timesIn(lake)).toEqual(NO_TIMES);
  await lake.add(AIRPORTS);
  expect(await timesIn(lake)).toEqual(TRUE_TIMES);
});

test('a flight that is made of two files has the times of its merged row, and its own after a remove', async () => {
  const lake = await lakeWith(AIRPORTS);
  const flight = { ORIGIN: 'JFK', DEST: 'LAX', TAIL_NUM: 'N1' };
  const times = async () =>
    (await lake.sql('select departure_utc, arrival_utc, cancelled from flights')).rows;
  await lake.add({ 'schedule.csv': flights({ ...flight, CRS_ELAPSED_TIME: 360 }) });
  // A row with a space after each comma is parsed by SQL, not by the scanner.
  await lake.add({
    'delays.csv': flights({ ...flight, DEP_DELAY: 10, ARR_DELAY: 20 }).replaceAll(',', ', '),
  });
  expect(await times()).toEqual([['2024-03-01T14:10:00Z', '2024-03-01T20:20:00Z', false]]);
  await lake.remove('schedule.csv');
  expect(await times()).toEqual([['2024-03-01T14:10:00Z', null, false]]);
});

test("a diverted flight's 2400 is no scheduled arrival, and one that never left is cancelled if the file does not say", async () => {
  const lake = await lakeWith({
    ...AIRPORTS,
    'f.csv':
      'FL_DATE,OP_CARRIER,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME,DEP_TIME,DIVERTED\n' +
      '2024-03-01,ZZ,JFK,LAX,900,2400,905,1\n2024-03-02,ZZ,JFK,LAX,900,1200,,0\n',
  });
  expect(
    (await lake.sql('select scheduled_arrival_utc, cancelled from flights order by flight_date')).rows,
  ).toEqual([
    [null, false],
    ['2024-03-02T20:00:00Z', true],
  ]);
});

test('a lake of format 1 has the same times before and after an upgrade', async () => {
  const folder = join(newFolder(), 'lake');
  cpSync(join(PACKAGE_ROOT, 'test/fixtures/lake-format-1-zones'), folder, { recursive: true });
  const lake = new TestLake(folder);
  const times = () => lake.column('select scheduled_departure_utc from flights order by flight_number');
  const expected = ['2024-03-09T14:00:00Z', '2024-03-10T13:00:00Z', '2024-04-01T04:00:00Z', null];
  expect(await times()).toEqual(expected);
  await lake.upgrade();
  expect(await times()).toEqual(expected);
});
