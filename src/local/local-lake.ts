import { relative, resolve, sep } from 'node:path';
import { checkOptions, type ReadOptions } from '../datasets/read-options.js';
import { DuckDbEngine } from '../engines/duckdb-engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { findFiles } from '../ingest/input-files.js';
import { admit, withArrivals } from '../pipeline/arrivals.js';
import { type Change, commit } from '../pipeline/commit.js';
import { Lake, type LakeOptions, type Reading } from '../pipeline/lake.js';
import {
  type IngestOutcome,
  outcomeOf,
  type UpgradeOutcome,
  upgradeOutcomeOf,
  withUnread,
} from '../pipeline/outcome.js';
import { removalOf } from '../pipeline/removal.js';
import { withReplays } from '../pipeline/replay.js';
import { sweep } from '../pipeline/sweep.js';
import { withWarnings } from '../pipeline/warnings.js';
import type { Publication } from '../reports/publication.js';
import { UsageError, UserError } from '../shared/errors.js';
import { type Observer, SILENT } from '../shared/observer.js';
import { doubtsIn, emptyManifest, type Manifest, type Source } from '../store/manifest.js';
import { isPartOfLake } from '../store/own-keys.js';
import { keptKeys, noteDiscards, tendRawCopies } from '../store/raw-copies.js';
import { Databases } from './databases.js';
import { LakeFolder } from './lake-folder.js';
import { convertAll, type FolderWriter, withAccepted } from './local-ingest.js';
import { convertUnlisted, replayAll } from './local-upgrade.js';

/** A lake in a folder, queried with DuckDB. The folder is made by the first ingest. */
export class LocalLake extends Lake {
  readonly location: string;
  readonly isBilled = false;
  private readonly folder: LakeFolder;
  private readonly databases: Databases;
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
    this.folder = new LakeFolder(this.location, observer);
    this.databases = new Databases(this.location, this.folder.storage, observer);
    this.observer = observer;
    this.except = [this.location, ...except];
  }

  async ingest(paths: string[], options: ReadOptions = {}): Promise<IngestOutcome> {
    await checkOptions(options);
    const found = await findFiles(paths, this.except);
    if (found.files.length === 0) return withUnread(outcomeOf(emptyManifest(), emptyManifest(), []), found);
    return this.folder.write(async (writer, before) => {
      const arrived = await convertAll(writer, before, found.files, options);
      const { after, arrivals } = await admit(writer, before, arrived, (admitted) =>
        withAccepted(before, admitted),
      );
      await tidy(writer, after);
      return withUnread(outcomeOf(before, after, arrivals), found);
    });
  }

  async remove(source: string): Promise<Source[]> {
    // A wrong name or folder must not leave a new, empty lake behind.
    await removalOf(this.folder.storage, await this.folder.load(), source);
    return this.folder.write(async (writer, before) => {
      const { removed, files, rest } = await removalOf(writer.storage, before, source);
      // An earlier removal may have been cut short, and this one's note takes the place of its note.
      await tendRawCopies(writer.storage, before);
      await noteDiscards(
        writer.storage,
        files.flatMap(({ rawKey }) => rawKey ?? []),
      );
      await commitAndTidy(writer, before, {
        contents: () => rest,
        reconsider({ sourceId, cause }) {
          if (doubtsIn(before.tables).some((doubt) => doubt.sourceId === sourceId)) return false;
          const { name } = before.sources.find(({ id }) => id === sourceId) ?? {};
          throw new UserError(`${source} was not removed, because without it ${name} is unclear: ${cause}`);
        },
      });
      return removed;
    });
  }

  async upgrade(): Promise<UpgradeOutcome> {
    if (!(await this.folder.find()) && (await keptKeys(this.folder.storage)).length === 0) {
      await this.folder.load();
      throw new UserError(`There is no lake in ${this.location}. Pick another with --lake.`);
    }
    return this.folder.write(async (writer, before) => {
      const replays = await replayAll(writer, before);
      const replayed = withReplays(before, replays);
      const arrivals = await convertUnlisted(writer, before);
      // They were all in a lake once, so none is refused for its overlap with another.
      const accepted = arrivals.filter(({ receipt }) => receipt.members.length > 0);
      const contents = withArrivals(replayed, accepted);
      const after = await commitAndTidy(writer, before, { contents: () => contents });
      return upgradeOutcomeOf(before, after, arrivals, replays);
    }, true);
  }

  override async checkResultFolder(folder: string): Promise<void> {
    await super.checkResultFolder(folder);
    this.requireOutside(resolve(folder, 'index.html'));
    await (await import('../pipeline/own-results.js')).checkResultNames(this.folder.storage);
  }

  override requireOutside(path: string): void {
    if (isPartOfLake(relative(this.location, resolve(path)).replaceAll(sep, '/')))
      throw new UsageError(`${path} is part of the lake. Give --out another place.`);
  }

  async publish(folder: string): Promise<Publication> {
    const { publishOwnResults } = await import('../pipeline/own-results.js');
    const { exportResults } = await import('../pipeline/export.js');
    await this.checkResultFolder(folder);
    return this.folder.write(async (writer, before) => {
      const manifest = await commitAndTidy(writer, before, { contents: () => before });
      const publication = await this.over(manifest, (snapshot) => publishOwnResults(snapshot, writer));
      await exportResults(this.folder.storage, folder);
      return publication;
    });
  }

  async read<T>(work: (snapshot: Snapshot) => Promise<T>, reading: Reading = {}): Promise<T> {
    for (let manifest = await this.folder.load(); ; ) {
      try {
        return await this.over(manifest, work, reading);
      } catch (error) {
        reading.signal?.throwIfAborted();
        // Old files go as soon as a writer has switched, so that other tools see exactly the table.
        const latest = await this.folder.load();
        if (latest.revision === manifest.revision) throw error;
        manifest = latest;
      }
    }
  }

  override keptWarm<T>(work: () => Promise<T>): Promise<T> {
    return this.databases.keptWarm(work);
  }

  private over<T>(
    manifest: Manifest,
    work: (snapshot: Snapshot) => Promise<T>,
    { signal, observer = this.observer }: Reading = {},
  ): Promise<T> {
    const { storage } = this.folder;
    return this.databases.use(manifest, async (database) => {
      signal?.throwIfAborted();
      const engine = new DuckDbEngine(database);
      // A failure to close is thrown below.
      const stop = (): void => void engine.close().catch(() => undefined);
      signal?.addEventListener('abort', stop);
      try {
        const result = await work({ manifest, engine: withWarnings(engine, manifest, observer), storage });
        signal?.throwIfAborted();
        return result;
      } finally {
        signal?.removeEventListener('abort', stop);
        await engine.close();
      }
    });
  }
}

async function tidy(writer: FolderWriter, manifest: Manifest): Promise<void> {
  await tendRawCopies(writer.storage, manifest);
  await sweep(writer, manifest);
}

async function commitAndTidy(writer: FolderWriter, before: Manifest, change: Change): Promise<Manifest> {
  const after = await commit(writer, before, change);
  await tidy(writer, after);
  return after;
}
