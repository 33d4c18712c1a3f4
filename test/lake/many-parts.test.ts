import { file, newFolder } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';
import { flights, segments } from '../support/rows.js';

const WRITE = '0a1b2c3d-0000-4000-8000-123456789abc';

/** Flights numbered from 10 * part, each as late as its number. */
const part = (index: number, more = {}) =>
  flights(
    ...[0, 1, 2].map((n) => ({ OP_CARRIER_FL_NUM: 10 * index + n, ARR_DELAY: 10 * index + n, ...more })),
  );
const parts = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}.csv`, part(index)]));
const TOTALS = 'select count(*), sum(arrival_delay_min), count(tail_number) from flights';

test('among many parts, one that is revised and one that gains a column are each settled, and can be undone', async () => {
  const lake = await lakeWith({
    ...parts(5),
    'revised.csv': part(1, { ARR_DELAY: 100 }),
    'more.csv': part(7, { TAIL_NUM: 'N1' }),
    'tails.csv': part(3, { TAIL_NUM: 'N2' }),
  });
  const asFirstLoaded = [0, 1, 2, 3, 4, 7].reduce((sum, index) => sum + 30 * index + 3, 0);
  expect((await lake.sql(TOTALS)).rows).toEqual([[18, asFirstLoaded - 33 + 300, 6]]);
  const stored = (await lake.sources()).map(({ stored }) => stored);
  expect(stored).toEqual([3, 0, 3, 0, 3, 3, 3, 3]);

  await lake.remove('revised.csv');
  expect((await lake.sql(TOTALS)).rows).toEqual([[18, asFirstLoaded, 6]]);
});

test('a file that is compared by fewer columns than the parts still finds its rows among them', async () => {
  const lake = await lakeWith(parts(5));
  await lake.add({
    'narrow.csv':
      'FL_DATE,OP_UNIQUE_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST,TAIL_NUM\n2024-03-01,ZZ,21,AAA,BBB,N1\n',
  });
  expect((await lake.sql(TOTALS)).rows).toEqual([[15, 315, 1]]);
});

test('equal rows in the parts of one write add up, and a part that comes again takes its own place', async () => {
  const name = (index: number) => `part-0000${index}-${WRITE}-c000.csv`;
  const rows = (index: number, passengers = 1) =>
    segments({}, { DEST: `DD${index}`, PASSENGERS: passengers });
  const [lake, folder] = [new TestLake(), newFolder()];
  await lake.ingest([0, 1, 2, 3].map((index) => file(name(index), rows(index), folder)));
  const totals = 'select count(*), sum(passengers) from segments';
  expect((await lake.sql(totals)).rows).toEqual([[8, 404]]);
  await lake.ingest([file(name(2), rows(2, 50), folder)], { overlap: 'replace' });
  expect((await lake.sql(totals)).rows).toEqual([[8, 453]]);
});

test.each([0, 1, 3])(
  'rows that were stored in two files are each paired with their own, after %i other parts',
  async (others) => {
    // A row with a line break is stored apart from the plain ones.
    const withNotes = (tail: (n: number) => object) =>
      flights(
        ...[0, 1, 2, 3].map((n) => ({
          OP_CARRIER_FL_NUM: 900 + n,
          NOTE: n % 2 ? '"a\nb"' : 'a',
          ...tail(n),
        })),
      );
    const lake = await lakeWith({
      ...parts(others),
      'tails.csv': withNotes((n) => ({ TAIL_NUM: `N${n}` })),
      'delays.csv': withNotes((n) => ({ ARR_DELAY: 10 * n })),
    });
    const found = 'select flight_number, tail_number, arrival_delay_min from flights';
    expect((await lake.sql(`${found} where length(flight_number) = 3 order by 1`)).rows).toEqual(
      [0, 1, 2, 3].map((n) => [`90${n}`, `N${n}`, 10 * n]),
    );
  },
);
