import { GlueClient } from '@aws-sdk/client-glue';
import { GlueCatalog } from '../../src/aws/glue-catalog.js';
import { partitionInput, tableInput } from '../../src/aws/glue-tables.js';
import { TABLES } from '../../src/curate/tables.js';
import { partitionOf, periodsBetween } from '../../src/schema/period.js';
import { GLUE_REVISION_KEY } from '../../src/store/catalog.js';
import { FolderStorage } from '../../src/store/folder-storage.js';
import { emptyManifest } from '../../src/store/manifest.js';
import { newFolder } from '../support/files.js';
import { awsError, fakeAws } from '../support/server.js';

const FLIGHTS = TABLES.find(({ name }) => name === 'flights');
const partitions = (firstYear, lastYear, version) =>
  Object.fromEntries(
    periodsBetween({ year: firstYear, month: 1 }, { year: lastYear, month: 12 })
      .map(partitionOf)
      .map((name) => [name, { keys: [`curated/flights/${name}/${version}/part-0.parquet`] }]),
  );

async function mirror(inGlue: object, inManifest: object, replies = {}) {
  const storage = new FolderStorage(newFolder());
  const tables = TABLES.map((table) => tableInput(storage, table, undefined));
  const existing = Object.entries(inGlue).map(([name, partition]) =>
    partitionInput(storage, FLIGHTS, name, partition),
  );
  const paged = (key, items) => (input) =>
    input.NextToken ? { [key]: items.slice(5) } : { [key]: items.slice(0, 5), NextToken: 'more' };
  const aws = await fakeAws({
    GetTables: paged('TableList', tables),
    GetPartitions: (input) => paged('Partitions', input.TableName === 'flights' ? existing : [])(input),
    ...replies,
  });
  const catalog = new GlueCatalog(storage, new GlueClient(aws.config), 'd');
  const failure = await catalog
    .mirror({ ...emptyManifest(), revision: 7, tables: { flights: inManifest } })
    .catch((error) => error.message);
  const sizes = (action, key) => aws.inputsOf(action).map((input) => input[key].length);
  return { ...aws, sizes, failure, marker: (await storage.read(GLUE_REVISION_KEY))?.text };
}

test("only what differs is sent, in batches within Glue's limits", async () => {
  const glue = await mirror(partitions(1990, 2004, 'v1'), {
    ...partitions(1993, 1994, 'v1'),
    ...partitions(1995, 2014, 'v2'),
  });
  expect(glue.sizes('BatchCreatePartition', 'PartitionInputList')).toEqual([100, 20]);
  expect(glue.sizes('BatchUpdatePartition', 'Entries')).toEqual([100, 20]);
  expect(glue.inputsOf('DeletePartition')).toHaveLength(36);
  expect([...glue.inputsOf('CreateTable'), ...glue.inputsOf('UpdateTable')]).toEqual([]);
  expect(
    glue.inputsOf('BatchUpdatePartition')[0].Entries[0].PartitionInput.StorageDescriptor.Location,
  ).toMatch(/year=1995.month=01.v2.$/);
  expect(glue.marker).toBe('7');
});

const failing = (ErrorCode) => ({
  Errors: [{ PartitionValues: ['2000', '3'], ErrorDetail: { ErrorCode, ErrorMessage: 'no' } }],
});

test('a partition that turns out to exist is updated, and one that is already gone is fine', async () => {
  const replies = {
    BatchCreatePartition: failing('AlreadyExistsException'),
    DeletePartition: awsError('EntityNotFoundException'),
  };
  const glue = await mirror(partitions(1999, 1999, 'v1'), partitions(2000, 2000, 'v2'), replies);
  expect(glue.inputsOf('BatchUpdatePartition')).toMatchObject([
    { Entries: [{ PartitionValueList: ['2000', '3'] }] },
  ]);
  expect(glue.marker).toBe('7');
});

test.each(['BatchCreatePartition', 'BatchUpdatePartition'])(
  'a %s that half fails fails the step',
  async (action) => {
    const glue = await mirror(partitions(1999, 2000, 'v1'), partitions(2000, 2001, 'v2'), {
      [action]: failing('InternalServiceException'),
    });
    expect([glue.failure, glue.marker]).toEqual([
      expect.stringContaining('InternalServiceException'),
      undefined,
    ]);
  },
);

test("names and comments fit Glue's rules", () => {
  for (const { name, description } of TABLES.flatMap(({ columns }) => columns)) {
    expect(name).toMatch(/^[a-z][a-z0-9_]*$/);
    expect(description).toMatch(/^.{1,255}$/);
  }
});
