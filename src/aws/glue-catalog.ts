import {
  BatchCreatePartitionCommand,
  BatchUpdatePartitionCommand,
  CreateTableCommand,
  DeletePartitionCommand,
  type ErrorDetail,
  type GlueClient,
  type Table as GlueTable,
  type PartitionInput,
  paginateGetPartitions,
  paginateGetTables,
  UpdateTableCommand,
} from '@aws-sdk/client-glue';
import { TABLES } from '../curate/tables.js';
import { UNPARTITIONED } from '../schema/period.js';
import type { Table } from '../schema/table.js';
import { inBatches, mapLimited } from '../shared/concurrency.js';
import { GLUE_REVISION_KEY, ManifestCatalog } from '../store/catalog.js';
import { emptyManifest, type Manifest } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';
import { unless } from './clients.js';
import { essenceOf, partitionInput, tableInput } from './glue-tables.js';

/** The manifest, mirrored in Glue so that Athena reads the same files. */
export class GlueCatalog extends ManifestCatalog {
  constructor(
    private readonly lakeStorage: Storage,
    private readonly glue: GlueClient,
    private readonly database: string,
  ) {
    super(lakeStorage);
  }

  /** Makes Glue equal to the manifest, whatever state an earlier attempt left it in. Only the lease holder may. */
  async mirror(manifest: Manifest): Promise<void> {
    const existing = await this.glueTables();
    await mapLimited(TABLES, 4, async (table) => {
      await this.putTable(table, manifest, existing.get(table.name));
      if (table.period) await this.mirrorPartitions(table, manifest);
    });
    await this.lakeStorage.write(GLUE_REVISION_KEY, String(manifest.revision));
  }

  /** Gives a new stack its tables, empty. It changes none that exist, so a deploy is safe during a run. */
  async createMissingTables(): Promise<void> {
    const existing = await this.glueTables();
    const missing = TABLES.filter(({ name }) => !existing.has(name));
    await mapLimited(missing, 4, (table) =>
      this.putTable(table, emptyManifest(), undefined).catch(unless('AlreadyExistsException')),
    );
  }

  private async glueTables(): Promise<Map<string | undefined, GlueTable>> {
    const tables = new Map<string | undefined, GlueTable>();
    for await (const { TableList = [] } of paginateGetTables(
      { client: this.glue },
      { DatabaseName: this.database },
    )) {
      for (const table of TableList) tables.set(table.Name, table);
    }
    return tables;
  }

  private async putTable(table: Table, { tables }: Manifest, existing: GlueTable | undefined): Promise<void> {
    const request = {
      DatabaseName: this.database,
      TableInput: tableInput(this.lakeStorage, table, tables[table.name]?.[UNPARTITIONED]),
    };
    if (!existing) await this.glue.send(new CreateTableCommand(request));
    else if (essenceOf(existing) !== essenceOf(request.TableInput))
      await this.glue.send(new UpdateTableCommand({ ...request, SkipArchive: true }));
  }

  private async mirrorPartitions(table: Table, { tables }: Manifest): Promise<void> {
    const where = { DatabaseName: this.database, TableName: table.name };
    const inGlue = new Map<string, string>();
    for await (const { Partitions = [] } of paginateGetPartitions({ client: this.glue }, { ...where })) {
      for (const partition of Partitions) inGlue.set(String(partition.Values), essenceOf(partition));
    }
    const wanted = Object.entries(tables[table.name] ?? {}).map(([name, partition]) =>
      partitionInput(this.lakeStorage, table, name, partition),
    );
    const idOf = ({ Values }: PartitionInput): string => String(Values);
    const toCreate = wanted.filter((input) => !inGlue.has(idOf(input)));
    const toUpdate = wanted.filter(
      (input) => inGlue.has(idOf(input)) && inGlue.get(idOf(input)) !== essenceOf(input),
    );
    const toDelete = [...inGlue.keys()].filter((id) => !wanted.some((input) => idOf(input) === id));

    // These calls succeed even when some of their items fail.
    for (const batch of inBatches(toCreate, 100)) {
      const { Errors = [] } = await this.glue.send(
        new BatchCreatePartitionCommand({ ...where, PartitionInputList: batch }),
      );
      const alreadyThere = Errors.map(({ PartitionValues }) => String(PartitionValues));
      requireNoFailure(table, Errors, 'AlreadyExistsException');
      toUpdate.push(...batch.filter((input) => alreadyThere.includes(idOf(input))));
    }
    for (const batch of inBatches(toUpdate, 100)) {
      const Entries = batch.map((input) => ({ PartitionValueList: input.Values, PartitionInput: input }));
      requireNoFailure(
        table,
        (await this.glue.send(new BatchUpdatePartitionCommand({ ...where, Entries }))).Errors,
      );
    }
    await mapLimited(toDelete, 4, (id) =>
      this.glue
        .send(new DeletePartitionCommand({ ...where, PartitionValues: id.split(',') }))
        .catch(unless('EntityNotFoundException')),
    );
  }
}

function requireNoFailure(
  { name }: Table,
  errors: { ErrorDetail?: ErrorDetail }[] = [],
  harmless?: string,
): void {
  const failures = errors.filter(
    ({ ErrorDetail }) => harmless === undefined || ErrorDetail?.ErrorCode !== harmless,
  );
  const first = failures[0]?.ErrorDetail;
  if (failures.length > 0)
    throw new Error(
      `Glue failed on ${failures.length} partitions of ${name}: ${first?.ErrorCode}: ${first?.ErrorMessage}`,
    );
}
