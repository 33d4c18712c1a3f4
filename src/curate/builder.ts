import { randomBytes, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { type Timer, timerFor } from '../engines/time-zones.js';
import { scanOfAnyShape, type Workbench } from '../engines/workbench.js';
import type { Column, Table } from '../schema/table.js';
import { keysOf, type Partition, type Source, shapeOf, type Tables } from '../store/manifest.js';
import { CURATED } from '../store/own-keys.js';
import { checkParquet } from '../store/parquet-check.js';
import type { Storage } from '../store/storage.js';

export type Built = Omit<Partition, 'inputs'>;

/** How one partition is to be made. It is made only if `inputs` differs from last time. */
export type PartitionPlan = {
  partition: string;
  inputs: unknown;
  /** It may take all of a DuckDB's memory, so no other is built beside it. */
  isLarge?: boolean;
} & (
  | { build(builder: Builder): Promise<Built> }
  /** Files that are the partition as they are, which spares starting a DuckDB. */
  | { copyOf: Built }
);

export interface Recipe {
  table: Table;
  /** The other tables that it is made from. */
  reads?: string[];
  /** `tables` has those of all earlier recipes. A table without a plan is empty. */
  plan(sources: Source[], tables: Tables): PartitionPlan[];
}

/** What the partitions of one change are built with. */
export interface Site {
  storage: Storage;
  /** A folder that lasts until all of them are built. */
  scratch: string;
  tables: Tables;
  declared: readonly Table[];
}

/** The folder of one new version of one partition. No reader sees it until the manifest names it. */
export function newVersionFolder(table: Table, partition: string, revision: number): string {
  // The random part keeps a retry from reusing the folder of an attempt that died.
  const version = `v${revision}-${randomBytes(3).toString('hex')}`;
  return CURATED + [table.name, partition, version].filter(Boolean).join('/');
}

function keyIn(folder: string, index: number): string {
  return `${folder}/part-${index}.parquet`;
}

export async function copyInto(storage: Storage, folder: string, original: Built): Promise<Built> {
  await Promise.all(original.keys.map((key, index) => storage.copy(key, keyIn(folder, index))));
  return { ...original, keys: original.keys.map((_, index) => keyIn(folder, index)) };
}

/** Fills a version's folder with a query's rows. */
export class Builder {
  constructor(
    private readonly site: Site,
    readonly bench: Workbench,
    private readonly table: Table,
    private readonly folder: string,
  ) {}

  get tables(): Tables {
    return this.site.tables;
  }

  async scan(keys: string[], columns: Column[], options?: string): Promise<string> {
    const paths = await Promise.all(
      keys.map((key) => this.site.storage.fetch(key, this.bench.newPath('.parquet'))),
    );
    return scanOfAnyShape(paths, columns, options);
  }

  /** Lets SQL read an earlier table by its name. */
  async expose({ name, columns }: Table): Promise<void> {
    await this.bench.run(
      `create or replace view ${name} as ${await this.scan(keysOf(this.tables, name), columns)}`,
    );
  }

  async exposeNamed(name: string): Promise<void> {
    const table = this.site.declared.find((candidate) => candidate.name === name);
    if (!table) throw new Error(`${this.table.name} reads ${name}, which is not a table.`);
    await this.expose(table);
  }

  timer(years: [first: number, last: number]): Promise<Timer> {
    return timerFor(this.bench, this.site, years);
  }

  /** For a file that the builders of other partitions will read. */
  lastingPath(): string {
    return join(this.site.scratch, randomUUID());
  }

  copy(original: Built): Promise<Built> {
    return copyInto(this.site.storage, this.folder, original);
  }

  async write(query: string): Promise<Built> {
    const { path, rows } = await this.bench.writeParquet(query, this.table);
    const inFile = await checkParquet(path, this.table);
    if (inFile !== rows)
      throw new Error(`${this.folder}: ${rows} rows were written but the file holds ${inFile}.`);
    await this.site.storage.moveIn(path, keyIn(this.folder, 0));
    return { keys: [keyIn(this.folder, 0)], rows, shape: shapeOf(this.table), rowsBySource: {} };
  }
}
