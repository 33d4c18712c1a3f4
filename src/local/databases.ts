import { TABLES } from '../curate/tables.js';
import { DuckDbDatabase } from '../engines/duckdb-database.js';
import { stateOf } from '../engines/snapshot.js';
import type { Observer } from '../shared/observer.js';
import { temporaryPath } from '../shared/scratch.js';
import type { Manifest } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';
import { TablesWithStandIns } from './stand-ins.js';

interface Opened {
  database: DuckDbDatabase;
  /** The reads under way, and one more while it is kept warm. */
  users: number;
  close(): Promise<void>;
}

/** Opens a database for each read of a local lake, or while it is kept warm one for each state of the lake. */
export class Databases {
  private warm: { state: string; opened: Opened } | undefined;
  private keepers = 0;

  constructor(
    private readonly root: string,
    private readonly storage: Storage,
    private readonly observer: Observer,
  ) {}

  async use<T>(manifest: Manifest, work: (database: DuckDbDatabase) => Promise<T>): Promise<T> {
    const before = this.warm;
    const opened = this.keepers > 0 ? this.warmFor(manifest) : this.open(manifest);
    opened.users++;
    try {
      if (before && before !== this.warm) await release(before.opened);
      return await work(opened.database);
    } finally {
      await release(opened);
    }
  }

  async keptWarm<T>(work: () => Promise<T>): Promise<T> {
    this.keepers++;
    try {
      return await work();
    } finally {
      const { warm } = this;
      if (--this.keepers === 0 && warm) {
        this.warm = undefined;
        await release(warm.opened);
      }
    }
  }

  private warmFor(manifest: Manifest): Opened {
    const state = stateOf(manifest);
    if (this.warm?.state !== state) this.warm = { state, opened: { ...this.open(manifest), users: 1 } };
    return this.warm.opened;
  }

  private open(manifest: Manifest): Opened {
    const scratch = temporaryPath();
    const files = new TablesWithStandIns(this.root, manifest, scratch.path, this.observer);
    const database = new DuckDbDatabase(this.storage, files, TABLES);
    return {
      database,
      users: 0,
      close: () => database.close().finally(scratch.discard),
    };
  }
}

async function release(opened: Opened): Promise<void> {
  if (--opened.users === 0) await opened.close();
}
