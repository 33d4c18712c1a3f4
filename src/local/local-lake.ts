import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import { TABLES } from '../curate/tables.js';
import { checkOptions, type ReadOptions } from '../datasets/read-options.js';
import { DuckDbEngine } from '../engines/duckdb-engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { findFiles } from '../ingest/input-files.js';
import { commit, needsRebuilding } from '../pipeline/commit.js';
import { Lake, type LakeOptions } from '../pipeline/lake.js';
import { type IngestOutcome, outcomeOf } from '../pipeline/outcome.js';
import { sweep } from '../pipeline/sweep.js';
import type { Publication } from '../reports/publication.js';
import { systemCodeOf, UsageError, UserError } from '../shared/errors.js';
import { type Observer, SILENT } from '../shared/observer.js';
import { howToRebuild, MANIFEST_KEY, ManifestCatalog } from '../store/catalog.js';
import { FolderStorage, TEMPORARY_FOLDER } from '../store/folder-storage.js';
import { whileLeased } from '../store/lease.js';
import { type Contents, emptyManifest, type Manifest, type Source } from '../store/manifest.js';
import { findSources, withArrivals } from '../store/sources.js';
import { convertAll, type FolderWriter, sweepRawCopies } from './local-ingest.js';

const SCRATCH_FOLDER = '.work';

/** A lake in a folder, queried with DuckDB. The folder is made by the first ingest. */
export class LocalLake extends Lake {
  readonly location: string;
  private readonly storage: FolderStorage;
  private readonly catalog: ManifestCatalog;
  private readonly observer: Observer;
  private readonly except: string[];

  constructor(folder: string, { observer = SILENT, except = [] }: LakeOptions = {}) {
    super();
    this.location = resolve(folder);
    if (/[\\/](year|month)=/i.test(this.location)) {
      throw new UsageError(
        `A lake cannot be in ${this.location}: readers would take that folder name for a partition.`,
      );
    }
    this.storage = new FolderStorage(this.location);
    this.catalog = new ManifestCatalog(this.storage);
    this.observer = observer;
    this.except = [this.location, ...except];
  }

  async ingest(paths: string[], options: ReadOptions = {}): Promise<IngestOutcome> {
    await checkOptions(options);
    const { files, refused } = await findFiles(paths, this.except);
    if (files.length === 0) return { ...outcomeOf(emptyManifest(), emptyManifest(), []), refused };
    return this.write(async (writer, before) => {
      const arrivals = await convertAll(writer, before, files, options);
      const accepted = arrivals.filter(({ receipt }) => receipt.members.length > 0);
      const outcome = outcomeOf(
        before,
        await this.commit(writer, before, withArrivals(before, accepted)),
        arrivals,
      );
      return { ...outcome, refused: [...refused, ...outcome.refused] };
    });
  }

  async remove(source: string): Promise<Source[]> {
    // A wrong name or folder must not leave a new, empty lake behind.
    findSources(await this.load(), source);
    return this.write(async (writer, before) => {
      const removed = findSources(before, source);
      const sources = before.sources.filter((kept) => !removed.includes(kept));
      // An archive goes on naming a removed member, so that ingesting it again is seen to bring something.
      const files = before.files.filter(({ sourceIds }) => sources.some(({ id }) => sourceIds.includes(id)));
      await this.commit(writer, before, { sources, files });
      return removed;
    });
  }

  async publish(folder: string): Promise<Publication> {
    const { publishResults } = await import('../pipeline/publish.js');
    const { exportResults } = await import('../pipeline/export.js');
    return this.write(async (writer, before) => {
      const manifest = await this.commit(writer, before, before);
      const publication = await this.over(manifest, (snapshot) => publishResults(snapshot, writer));
      await exportResults(this.storage, folder);
      return publication;
    });
  }

  async read<T>(work: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    let manifest = await this.load();
    if (needsRebuilding(manifest))
      manifest = await this.write((writer, old) => this.commit(writer, old, old));
    for (;;) {
      try {
        return await this.over(manifest, work);
      } catch (error) {
        // Old files go as soon as a writer has switched, so that other tools see exactly the table.
        const latest = await this.load();
        if (latest.revision === manifest.revision) throw error;
        manifest = latest;
      }
    }
  }

  private async over<T>(manifest: Manifest, work: (snapshot: Snapshot) => Promise<T>): Promise<T> {
    const engine = new DuckDbEngine(this.storage, manifest.tables, TABLES);
    try {
      return await work({ manifest, engine, storage: this.storage });
    } finally {
      await engine.close();
    }
  }

  private async load(): Promise<Manifest> {
    const manifest = await this.catalog.load().catch((error: unknown) => {
      if (systemCodeOf(error) !== 'ENOTDIR') throw error;
      throw new UserError(`${this.location} is a file, but a lake is a folder. Give --lake another path.`);
    });
    if (manifest) return manifest;
    // A writer makes the manifest first, so it is looked for once more in case one has just started.
    if ((await this.storage.list('converted/')).length > 0 && !(await this.catalog.load())) {
      throw new UserError(
        `${this.storage.locationOf(MANIFEST_KEY)} is missing. ${howToRebuild(this.storage)}`,
      );
    }
    return emptyManifest();
  }

  private async write<T>(work: (writer: FolderWriter, current: Manifest) => Promise<T>): Promise<T> {
    const { storage, catalog, observer } = this;
    await this.load();
    return whileLeased(storage, observer, async (confirmLease) => {
      if (!(await catalog.load())) await catalog.publish(emptyManifest());
      const scratch = storage.locationOf(SCRATCH_FOLDER);
      await rm(scratch, { recursive: true, force: true });
      // A waiting writer's claim passes through this folder too, but only for a moment.
      const abandoned = (await storage.list(`${TEMPORARY_FOLDER}/`)).filter(
        ({ modified }) => Date.now() - modified.getTime() > 60_000,
      );
      await storage.delete(abandoned.map(({ key }) => key));
      return work({ storage, catalog, observer, scratch, graceMs: 0, confirmLease }, await this.load());
    });
  }

  private async commit(writer: FolderWriter, before: Manifest, contents: Contents): Promise<Manifest> {
    const after = await commit(writer, before, contents);
    await sweep(writer, after);
    await sweepRawCopies(writer, after);
    return after;
  }
}
