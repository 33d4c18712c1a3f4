import { read } from '../support/readings.js';

const HEADER = 'Year,Month,DayofMonth,FlightDate,Origin,Dest,ArrDelay,Cancelled\n';
/** Enough for a month to be written on its own. */
const LONG = 100_100;

const flights = (month: number, count: number, cancelled = 0) =>
  `2024,${month},2,,AAA,BBB,${month},${cancelled}\n`.repeat(count);

async function monthsOf(...parts: string[]) {
  const select = '[count(*), sum(arrival_delay_min), min(month(flight_date)), max(month(flight_date))]';
  const { outcome } = await read(HEADER + parts.join(''), { maxRejectedPercent: 100 }, select);
  const months = Object.entries(outcome.tables).map(([name, [totals]]) => [Number(name.slice(-2)), totals]);
  return { months: Object.fromEntries(months), rejected: outcome.rejected, corrections: outcome.corrections };
}

const of = (month: number, count: number, flown = count) =>
  `[${count}, ${flown * month}, ${month}, ${month}]`;

test('long months in a row, one that comes back, and a stray row each keep their own flights', async () => {
  const result = await monthsOf(
    flights(1, LONG),
    flights(1, 10, 1),
    flights(2, LONG),
    flights(2, 3000, 1),
    flights(1, LONG),
    flights(3, 1),
    flights(1, 50),
    flights(2, 7, 1),
  );
  expect(result).toEqual({
    months: { 1: of(1, 2 * LONG + 60, 2 * LONG + 50), 2: of(2, LONG + 3007, LONG), 3: of(3, 1) },
    rejected: 0,
    corrections: { 'cancelled-flight': 3017 },
  });
});

test('a row whose month only the cleaning can tell goes to its own month', async () => {
  const odd = ',,,2024-05-02,AAA,BBB,5,0\n2023,,,2024-01-02,AAA,BBB,1,0\n';
  const { months, rejected } = await monthsOf(flights(1, 3000), odd, flights(1, 3000));
  expect([months, rejected]).toEqual([{ 1: of(1, 6000), 5: of(5, 1) }, 1]);
});

test('a month of which every row fails a check leaves no partition', async () => {
  const { months, rejected } = await monthsOf('2024,2,30,,AAA,BBB,2,0\n'.repeat(2500), flights(3, 2500));
  expect([months, rejected]).toEqual([{ 3: of(3, 2500) }, 2500]);
});

test('a refusal in a later month is told, while the month before is still being written', async () => {
  const { outcome } = await read(HEADER + flights(1, LONG) + flights(2, 5000) + 'x'.repeat(33e6));
  expect(outcome.refusal).toMatch(`line ${LONG + 5002} is longer than`);
});
