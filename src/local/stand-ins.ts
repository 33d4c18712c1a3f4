import { mkdir } from 'node:fs/promises';
import { isOutdated, TableMaker } from '../curate/table-maker.js';
import { RECIPES } from '../curate/tables.js';
import { DATASETS } from '../datasets/index.js';
import type { TableFiles } from '../engines/duckdb-database.js';
import type { Table } from '../schema/table.js';
import type { Observer } from '../shared/observer.js';
import { type Manifest, shapeOf, type Tables } from '../store/manifest.js';
import { CURATED } from '../store/own-keys.js';
import { StagedStorage } from '../store/staged-storage.js';

/**
 * A lake's tables for reading. A derived table that an earlier release did not write, or wrote otherwise,
 * is built in a temporary folder when a query first names it, because reading never writes to the lake.
 */
export class TablesWithStandIns implements TableFiles {
  readonly folders: string[];
  private readonly storage: StagedStorage;
  private readonly tables: Tables;
  private readonly ready = new Map<string, Promise<void>>();
  private hasNoted = false;

  constructor(
    root: string,
    private readonly manifest: Manifest,
    private readonly scratch: string,
    private readonly observer: Observer,
  ) {
    this.storage = new StagedStorage(root, scratch);
    this.tables = { ...manifest.tables };
    this.folders = [this.storage.locationOf(CURATED), `${scratch}/${CURATED}`];
  }

  async of(table: Table): Promise<{ paths: string[]; hasAllColumns: boolean }> {
    await this.ensure(table.name);
    const partitions = Object.values(this.tables[table.name] ?? {});
    const shape = shapeOf(table);
    return {
      paths: partitions.flatMap(({ keys }) => keys.map((key) => this.storage.locationOf(key))),
      hasAllColumns: partitions.every((partition) => partition.shape === shape),
    };
  }

  private ensure(name: string): Promise<void> {
    const ready = this.ready.get(name) ?? this.standIn(name);
    this.ready.set(name, ready);
    return ready;
  }

  private async standIn(name: string): Promise<void> {
    const { storage, scratch, observer, manifest, tables } = this;
    const recipe = RECIPES.find(({ table }) => table.name === name);
    if (!recipe || DATASETS.some(({ table }) => table === name)) return;
    for (const read of recipe.reads ?? []) await this.ensure(read);
    if (!isOutdated(recipe, manifest.sources, tables)) return;
    if (!this.hasNoted)
      observer.note(
        'An earlier release wrote this lake, so some tables are worked out anew each time. `airlake upgrade` stores them.',
      );
    this.hasNoted = true;
    await mkdir(scratch, { recursive: true, mode: 0o700 });
    await new TableMaker({ storage, scratch, observer }, manifest).make(recipe, manifest.sources, tables);
  }
}
