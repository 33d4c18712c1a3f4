// Each case cuts known tickets into files. The lake must end with the tickets that the files hold together, or refuse.
import Papa from 'papaparse';
import { seededRandom } from '../../tools/sample/world.js';
import { lines } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';

const random = seededRandom(17);
const oneOf = (choices) => choices[Math.floor(random() * choices.length)];

/** So few fares that most tickets have an equal. */
const TICKETS = Array.from({ length: 400 }, (_, index) => ({
  MktID: 20241000000001 + 100 * index,
  ItinID: 202410000001 + index,
  Origin: oneOf(['AAA', 'BBB', 'CCC']),
  Dest: oneOf(['XXX', 'YYY', 'ZZZ']),
  TkCarrier: oneOf(['Z1', 'Z2']),
  Passengers: oneOf([1, 1, 1, 2]),
  MktFare: oneOf([59.5, 99, 99, 129.25, 210, 333.33]),
  MktCoupons: oneOf([1, 1, 2]),
}));
const FEW = ['Origin', 'Dest', 'Passengers', 'MktFare'];
const NO_ID = [...FEW, 'TkCarrier', 'MktCoupons'];
const WITH_ID = [...NO_ID, 'MktID'];

const where = (test) => TICKETS.filter(test);
const [HEAD, TAIL] = [TICKETS.slice(0, 250), TICKETS.slice(250)];
const ONE_ROUTE = where(({ Origin, Dest }) => Origin === 'AAA' && Dest === 'XXX');
const [FROM_A, TO_X] = [where(({ Origin }) => Origin === 'AAA'), where(({ Dest }) => Dest === 'XXX')];
const REVISED = TICKETS.map((ticket, index) =>
  index % 5 === 0 ? { ...ticket, MktFare: 77, TkCarrier: 'Z3', Dest: 'WWW' } : ticket,
);

type Cut = [tickets: typeof TICKETS, columns: string[]];
const CASES: [string, Cut, Cut, mayRefuse?: boolean][] = [
  ['a repeat in another order', [TICKETS, NO_ID], [TICKETS.toReversed(), NO_ID]],
  ['a selection with no ids after the whole', [TICKETS, WITH_ID], [TICKETS, FEW]],
  ['the whole after a selection with no ids', [TICKETS, FEW], [TICKETS, WITH_ID]],
  ['a random subset', [TICKETS, NO_ID], [TAIL, NO_ID]],
  ['the whole after a subset', [FROM_A, NO_ID], [TICKETS, WITH_ID]],
  ['one origin and one destination', [FROM_A, NO_ID], [TO_X, NO_ID], true],
  [
    'a file for each carrier',
    [where(({ TkCarrier }) => TkCarrier === 'Z1'), NO_ID],
    [where(({ TkCarrier }) => TkCarrier === 'Z2'), NO_ID],
  ],
  [
    'parts by fare',
    [where(({ MktFare }) => MktFare < 100), NO_ID],
    [where(({ MktFare }) => MktFare >= 100), NO_ID],
  ],
  ['parts with ids', [HEAD, WITH_ID], [TAIL, WITH_ID]],
  ['parts with the ids of tickets', [HEAD, [...FEW, 'ItinID']], [TAIL, [...FEW, 'ItinID']]],
  ['parts with ids that overlap', [HEAD, WITH_ID], [TICKETS.slice(200), [...FEW, 'MktID']]],
  ['a revision of fares, carriers and airports', [TICKETS, WITH_ID], [REVISED, WITH_ID]],
  ['parts with no ids', [HEAD, NO_ID], [TAIL, NO_ID], true],
  ['parts with few columns', [HEAD, FEW], [TAIL, FEW], true],
  ['parts of which one has ids', [HEAD, WITH_ID], [TAIL, NO_ID], true],
  ['parts of one route', [ONE_ROUTE.slice(0, 20), NO_ID], [ONE_ROUTE.slice(20), NO_ID], true],
  ['halves of one route', [ONE_ROUTE.slice(0, 15), FEW], [ONE_ROUTE.slice(15, 30), FEW], true],
  [
    'a copy with rounded fares',
    [TICKETS, NO_ID],
    [TICKETS.map((t) => ({ ...t, MktFare: Math.round(t.MktFare) + 1 })), NO_ID],
    true,
  ],
];

function csvOf([tickets, columns]: Cut): string {
  const rows = tickets.map((ticket) => ({ ...ticket, Year: 2024, Quarter: 1 }));
  return Papa.unparse(rows, { columns: ['Year', 'Quarter', ...columns] });
}

/** Rows, passengers and cents of these tickets, each as the last file has it. */
function truthOf(...cuts: Cut[]): number[] {
  const tickets = [
    ...new Map(cuts.flatMap(([some]) => some).map((ticket) => [ticket.MktID, ticket])).values(),
  ];
  const sum = (of) => tickets.reduce((total, ticket) => total + of(ticket), 0);
  return [tickets.length, sum((t) => t.Passengers), sum((t) => t.Passengers * Math.round(100 * t.MktFare))];
}

async function totalsOf(lake: TestLake) {
  return (await lake.sql('select sum(records), sum(passengers), sum(paid_cents) from fare_totals')).rows[0];
}

test.each(CASES.map(([name, ...rest]) => ({ name, rest })))(
  '$name',
  async ({ rest: [first, second, mayRefuse] }) => {
    const lake = new TestLake();
    const { refused } = await lake.add({ 'a.csv': csvOf(first), 'b.csv': csvOf(second) });
    const isRefused = Boolean(mayRefuse) && refused.length > 0;
    expect(refused).toEqual(
      isRefused ? [{ name: 'b.csv', cause: expect.stringContaining('--overlap') }] : [],
    );
    expect(await totalsOf(lake)).toEqual(isRefused ? truthOf(first) : truthOf(first, second));
  },
);

test('parts that were refused add up when the user says so', async () => {
  const lake = await lakeWith(
    { 'a.csv': csvOf([HEAD, FEW]), 'b.csv': csvOf([TAIL, FEW]) },
    { overlap: 'add' },
  );
  expect(await totalsOf(lake)).toEqual(truthOf([TICKETS, FEW]));
});

test('ids that a spreadsheet has rounded name no record', async () => {
  const [cheap, dear] = [where(({ MktFare }) => MktFare < 100), where(({ MktFare }) => MktFare >= 100)];
  const rounded = (tickets) => csvOf([tickets, WITH_ID]).replace(/20241\d{9}/g, '2.02410E+13');
  const lake = await lakeWith({ 'a.csv': rounded(cheap), 'b.csv': rounded(dear) });
  expect(await totalsOf(lake)).toEqual(truthOf([TICKETS, FEW]));
});

test('downloads of Table 1 that overlap count each pair once, with its later figures and name', async () => {
  const header = 'Year,quarter,citymarketid_1,citymarketid_2,city1,city2,passengers,fare';
  const lake = await lakeWith({
    'a.csv': lines(
      header,
      '2024,1,1,2,Aton,Beton,100,$50',
      '2024,2,1,2,Aton,Beton,200,$60',
      '2024,2,1,3,Aton,Ceton,300,$70',
    ),
    'b.csv': lines(
      header,
      '2024,2,1,2,Aton,Beton/Deton,210,$61',
      '2024,2,1,3,Aton,Ceton,300,$70',
      '2024,3,1,3,Aton,Ceton,400,$80',
    ),
    'c.csv': lines(
      'Year,quarter,city1,city2,passengers,fare',
      '2024,3,Aton,Ceton,400,80',
      '2024,1,Aton,Beton,100,50',
    ),
  });
  expect(
    (await lake.sql('select quarter, city_2, passengers_per_day, avg_fare_usd from city_fares order by 1, 2'))
      .rows,
  ).toEqual([
    [1, 'Beton', 100, 50],
    [2, 'Beton/Deton', 210, 61],
    [2, 'Ceton', 300, 70],
    [3, 'Ceton', 400, 80],
  ]);
});
