import { read } from '../support/readings.js';

const range = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);
const COUNT_AND_SUM = '[count(*), sum(arrival_delay_min)]';

async function stored(header: string, rows: string[], select = COUNT_AND_SUM) {
  const body = rows.map((row) => `AAA,BBB,2024,1,2,${row}\n`).join('');
  const content = `Origin,Dest,Year,Month,DayofMonth,${header}\n${body}`;
  const { outcome, judged } = await read(content, { maxRejectedPercent: 100 }, select);
  return { values: outcome.tables['flights/year=2024/month=01'], judged, rejected: outcome.rejected };
}

test('every short number is itself, whatever stands before it', async () => {
  const numbers = range(-720, 10_719);
  const spelled = (n) => [n, `${n < 0 ? '-' : ''}${String(Math.abs(n)).padStart(3, '0')}`];
  const { values, judged } = await stored(
    'Remark,ArrDelay,DepDelay',
    numbers.map((n) => [['', '-', '99'][Math.abs(n) % 3], ...spelled(n)].join()),
    '[arrival_delay_min, departure_delay_min]',
  );
  expect(values).toEqual(numbers.map((n) => `[${n}, ${n}]`).sort());
  expect(judged).toBe(0);
});

test('what only looks like a short number is not one', async () => {
  const others = ['1-', '1-2', '--1', '-1-', '1/', '/1', '1;', ';1', '1a1', 'é1', `${'1'.repeat(256)}12`];
  const { values, rejected } = await stored('ArrDelay', [...Array(40).fill('7'), '-', '', ...others]);
  expect([values, rejected]).toEqual([['[42, 280]'], others.length]);
});

test('quotes and commas may fall anywhere in a line', async () => {
  const remarks = (pad) => [`"${pad}"`, `"${pad},"`, `"${pad}"",""${pad}"`, `"""${pad}"""`, pad];
  const rows = range(0, 140).flatMap((n) => remarks('x'.repeat(n)).map((remark) => `${remark},"${n}",""`));
  const { values, judged } = await stored('Remark,ArrDelay,TailNum', rows);
  expect([values, judged]).toEqual([[`[700, ${(5 * 139 * 140) / 2}]`], 0]);
});

test('text behind a closing quote anywhere sends its row for a close look', async () => {
  const odd = range(0, 140).map((n) => `"${'x'.repeat(n)}"a,1`);
  const { judged } = await stored('Remark,ArrDelay', [...Array(40).fill('x,1'), ...odd]);
  expect(judged).toBe(140);
});

test('a tab, or a quote in a cell that does not begin with one, is text wherever it falls', async () => {
  const remarks = (pad) => [`x${pad}"a"`, `5"${pad}`, `${pad}\t`, `"${pad}\t,""x"`];
  const rows = range(0, 140).flatMap((n) =>
    remarks('x'.repeat(n)).map((remark) => `${remark},${n},${remark}`),
  );
  const { values, judged } = await stored('Remark,ArrDelay,Note', [...Array(40).fill('x,0,x'), ...rows]);
  expect([values, judged]).toEqual([[`[600, ${(4 * 139 * 140) / 2}]`], 0]);
});

test('more spellings than the kernel remembers are each stored as they are', async () => {
  const tails = range(0, 40_000).map((n) => `N${n}`.padEnd(2 + (n % 13), 'Z'));
  const rows = [...tails, ...tails].map((tail) => `${tail},${tail}`);
  const select =
    '[count(distinct tail_number), count_if(tail_number = flight_number), sum(length(tail_number))]';
  const { values, judged } = await stored('TailNum,FlightNum', rows, select);
  expect([values, judged]).toEqual([[`[40000, 80000, ${2 * tails.join('').length}]`], 0]);
});

test("a line longer than the kernel's memory, and those after it, are read", async () => {
  const short = Array(30_000).fill('x,1');
  const { values } = await stored('Remark,ArrDelay', [...short, `${'x'.repeat(1_500_000)},1000`, ...short]);
  expect(values).toEqual(['[60001, 61000]']);
});

test('a row of thousands of cells is rejected, and spoils no other', async () => {
  const good = Array(40).fill('1');
  const { values, rejected } = await stored('ArrDelay', [...good, `1${','.repeat(20_000)}9`, ...good]);
  expect([values, rejected]).toEqual([['[80, 80]'], 1]);
});

test('in a spaced file, a quote may follow the space wherever that falls, and only one space is dropped', async () => {
  const header = 'Remark, Origin, Dest, FlightDate, FlightNum, ArrDelay, DepDelay\n';
  const rowsWith = (start: string, number: string) =>
    range(0, 140).map((n) => `${start}${'x'.repeat(n)}", "AAA", "BBB", 2024-01-02,${number}, ${n}, -1\n`);
  const plain = [' "012"', ' 012', '"012"', '012'].flatMap((number) => rowsWith('"a, ', number));
  const odd = [...rowsWith('"', '  "12"'), ...rowsWith(' "', ' 12')];
  const content = header + [...plain, ...odd].join('');
  const select = "[count_if(flight_number = '12'), sum(arrival_delay_min), sum(departure_delay_min)]";
  const { outcome, judged } = await read(content, {}, select);
  expect(outcome.tables).toEqual({ 'flights/year=2024/month=01': [`[700, ${(6 * 139 * 140) / 2}, -840]`] });
  expect(judged).toBe(odd.length);
});
