// A dataset is one declaration and one line in the index. The toy takes the line of another, and nothing else knows it.
import { partitionInput, tableInput } from '../../src/aws/glue-tables.js';
import { TABLES } from '../../src/curate/tables.js';
import { downloadsFor } from '../../src/download/publishers.js';
import { listTables } from '../../src/status/listings.js';
import { checkQuality } from '../../src/status/quality.js';
import { FolderStorage } from '../../src/store/folder-storage.js';
import { docsPages } from '../../tools/docs-pages.js';
import { lines } from '../support/files.js';
import { lakeWith, type TestLake } from '../support/lake.js';

jest.mock('../../src/datasets/aircraft-types.js', () => ({
  aircraftTypes: require('./quarterly-toy.js').lostBags,
}));

const HEADER = 'Year,Quarter,Hall,Bags Lost';
let lake: TestLake;
beforeAll(async () => {
  lake = await lakeWith({
    'first.csv': lines(HEADER, '2023,4,A,5', '2023,4,B,7', '2024,3,A,0'),
    'revised.csv': lines(HEADER, '2023,4,A,6', '2024,1,A,9'),
  });
});

test('it is recognised, kept by its period, and its sources combine as it says', async () => {
  expect(
    (await lake.sql('select year, quarter, sum(bags) from lost_bags group by 1, 2 order by 1, 2')).rows,
  ).toEqual([
    [2023, 4, 13],
    [2024, 1, 9],
    [2024, 3, 0],
  ]);
});

test('status shows its periods, its gaps and its own checks', async () => {
  expect(listTables(await lake.manifest()).rows).toContainEqual([
    'lost_bags',
    4,
    '2023-Q4..2024-Q1, 2024-Q3',
  ]);
  expect((await lake.read(checkQuality)).rows).toEqual([
    ['lost_bags', 'quarters missing between the first and the last', 1, '2024-Q2'],
    ['lost_bags', 'halls that lose nothing', 1, 'A'],
  ]);
});

test('Glue gets its table and its partitions', async () => {
  const [storage, table] = [
    new FolderStorage(lake.location),
    TABLES.find(({ name }) => name === 'lost_bags'),
  ];
  const { PartitionKeys, StorageDescriptor } = tableInput(storage, table, undefined);
  expect(
    [PartitionKeys, StorageDescriptor.Columns].map((columns) => columns.map(({ Name }) => Name)),
  ).toEqual([
    ['year', 'quarter'],
    ['hall', 'bags'],
  ]);
  const [first] = Object.entries((await lake.manifest()).tables.lost_bags);
  expect(partitionInput(storage, table, ...first)).toMatchObject({
    Values: ['2023', '4'],
    StorageDescriptor: { Location: expect.stringContaining('/curated/lost_bags/year=2023/quarter=4/v') },
  });
});

test('it is in the data dictionary, and can be downloaded', () => {
  expect(docsPages()['docs/data-dictionary.md']).toMatch(
    /### lost_bags.*`bags` \| integer \| Bags lost there.*`quarter`/s,
  );
  expect(downloadsFor('bags', '2023-Q4..2024-02').map(({ fileName }) => fileName)).toEqual([
    'bags-2023-Q4.csv',
    'bags-2024-Q1.csv',
  ]);
});
