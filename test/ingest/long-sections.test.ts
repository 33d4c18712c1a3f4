import { read, readWithoutScanner } from '../support/readings.js';

/** The rows under a later header that are read as text before a scanner takes over. */
const AS_TEXT = 10_000;
const LONG = AS_TEXT + 3000;

const FIRST = 'Year,Month,DayofMonth,Origin,Dest,ArrDelay\n';
const SECOND = 'WEATHER_DELAY,DEST,ORIGIN,FL_DATE,DEP_DELAY,CANCELLED\n';
const first = (count: number, day = 2) => `2024,1,${day},AAA,BBB,5\n`.repeat(count);
const second = (count: number, { date = '2024-02-03', cancelled = 0 } = {}) =>
  `9,BBB,AAA,${date},7,${cancelled}\n`.repeat(count);

const TOTALS = `[count(*), count_if(origin = 'AAA'), sum(arrival_delay_min), sum(departure_delay_min),
  sum(weather_delay_min), count_if(arrival_recorded), count_if(weather_delay_recorded)]`;

test('a long stretch under any header is scanned, and keeps its own columns, corrections and lines', async () => {
  const content = [
    ...[FIRST, first(50), first(1, 32)],
    ...[SECOND, second(LONG), second(1, { date: '1969-02-03' }), second(4, { cancelled: 1 })],
    ...[FIRST, first(LONG), '2024,2,30,AAA,BBB,5\n'],
  ].join('');
  const { outcome, judged } = await read(content, {}, TOTALS);
  const [january, february] = [LONG + 50, LONG + 4];
  expect(outcome).toMatchObject({
    tables: {
      'flights/year=2024/month=01': [`[${january}, ${january}, ${5 * january}, NULL, NULL, ${january}, 0]`],
      'flights/year=2024/month=02': [
        `[${february}, ${february}, NULL, ${7 * february}, ${9 * LONG}, 0, ${february}]`,
      ],
    },
    corrections: { 'cancelled-flight': 4 },
  });
  const rejects = outcome.rejects.filter(Boolean).map((line) => JSON.parse(line));
  expect(rejects.map(({ line }) => line)).toEqual([52, LONG + 54, 2 * LONG + 60]);
  expect(judged).toBeLessThan(2 * AS_TEXT + 10);
  expect(outcome).toEqual(await readWithoutScanner(content, {}, TOTALS));
});

test('the end of a later stretch still settles the order of all dates', async () => {
  const content =
    FIRST + first(50) + SECOND + second(LONG, { date: '02/03/2024' }) + second(40, { date: '25/03/2024' });
  const { outcome } = await read(content, {}, 'count(*)');
  expect(outcome.tables).toEqual({
    'flights/year=2024/month=01': ['50'],
    'flights/year=2024/month=03': [String(LONG + 40)],
  });
});

test('rows under a header that cannot be read are rejected, however many they are', async () => {
  const content = FIRST + first(50) + FIRST.replace('Dest', 'Other') + first(LONG) + FIRST + first(7);
  const { outcome } = await read(content, { maxRejectedPercent: 100 }, 'count(*)');
  expect(outcome).toMatchObject({ rejected: LONG, tables: { 'flights/year=2024/month=01': ['57'] } });
});
