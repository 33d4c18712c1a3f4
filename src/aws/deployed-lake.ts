import { setTimeout as sleep } from 'node:timers/promises';
import { outdatedTables } from '../curate/table-maker.js';
import { checkOptions, type ReadOptions } from '../datasets/read-options.js';
import type { Snapshot } from '../engines/snapshot.js';
import { findFiles } from '../ingest/input-files.js';
import { exportResults } from '../pipeline/export.js';
import { Lake, type LakeOptions, type Reading } from '../pipeline/lake.js';
import {
  type IngestOutcome,
  outcomeOf,
  type UpgradeOutcome,
  upgradeOutcomeOf,
  withUnread,
} from '../pipeline/outcome.js';
import { removalOf } from '../pipeline/removal.js';
import { withWarnings } from '../pipeline/warnings.js';
import { isUpToDate, type Publication, readPublication } from '../reports/publication.js';
import { UserError } from '../shared/errors.js';
import { type Observer, SILENT } from '../shared/observer.js';
import { GLUE_REVISION_KEY, ManifestCatalog } from '../store/catalog.js';
import { emptyManifest, type Manifest, type Source } from '../store/manifest.js';
import { readJson } from '../store/storage.js';
import { AthenaEngine } from './athena-engine.js';
import { type Clients, newClients } from './clients.js';
import { filesDue, listRaw, unseenFiles } from './raw-folder.js';
import { Runs } from './runs.js';
import { S3Storage } from './s3-storage.js';
import { readStackOutputs, type StackOutputs } from './stack-outputs.js';
import { uploadAll } from './upload.js';

const QUERY_TIMEOUT_MS = 30 * 60_000;
/** Glue follows the manifest within seconds, unless the step died between the two. */
const MOST_WAITS_FOR_GLUE = 90;

/** A lake on AWS, queried with Athena. Only its pipeline writes it; this puts files in raw/ and waits. */
export class DeployedLake extends Lake {
  readonly isBilled = true;
  private readonly clients: Clients = newClients();
  private readonly storage: S3Storage;
  private readonly runs: Runs;
  private readonly observer: Observer;
  /** What was published before this object changed anything, to tell which reports have run since. */
  private earlier: Promise<Publication | undefined> | undefined;

  private constructor(
    readonly location: string,
    private readonly outputs: StackOutputs,
    private readonly options: LakeOptions,
  ) {
    super();
    this.storage = new S3Storage(this.clients.s3, outputs.LakeBucket);
    this.runs = new Runs(this.clients.sfn, outputs.StateMachineArn);
    this.observer = options.observer ?? SILENT;
  }

  /** Credentials and region come from the environment, as for the AWS CLI. */
  static async open(stack: string, options: LakeOptions = {}): Promise<DeployedLake> {
    return new DeployedLake(stack, await readStackOutputs(stack), options);
  }

  async ingest(paths: string[], options: ReadOptions = {}): Promise<IngestOutcome> {
    await checkOptions(options);
    const found = await findFiles(paths, this.options.except ?? []);
    await this.earlierPublication();
    const before = await this.manifest();
    const uploads = await uploadAll(this.storage, found.files, options, before, this.observer);
    const after = await this.untilApplied(async (manifest) => {
      const unseen = unseenFiles(await listRaw(this.storage), manifest).filter(({ key }) =>
        uploads.some((upload) => upload.key === key),
      );
      this.observer.progress('Converting on AWS', 1 - unseen.length / uploads.length);
      return unseen.length === 0;
    });
    const arrivals = uploads.map(({ name, key }) => {
      const {
        sourceIds = [],
        refusals = [],
        passedOver = [],
        ignored,
      } = after.files.findLast(({ rawKey }) => rawKey === key) ?? {};
      return {
        name,
        receipt: { members: sourceIds.map((id) => ({ name, id })), refusals, passedOver, ignored },
      };
    });
    return withUnread(outcomeOf(before, after, arrivals), found);
  }

  async remove(name: string): Promise<Source[]> {
    const before = await this.manifest();
    const refusedFiles = before.files.filter((file) => file.name === name && file.sourceIds.length === 0);
    const { removed, files, rest } =
      refusedFiles.length > 0
        ? { removed: [], files: refusedFiles, rest: before }
        : await removalOf(this.storage, before, name);
    const archive = rest.files.find(({ sourceIds }) => removed.some(({ id }) => sourceIds.includes(id)));
    if (archive)
      throw new UserError(
        `${name} is one of several tables in ${archive.name}. On AWS, remove that whole file.`,
      );
    await this.storage.delete(files.flatMap(({ rawKey }) => rawKey ?? []));
    await this.untilApplied(async (manifest) => {
      this.observer.progress('Removing on AWS');
      return !manifest.files.some(({ stamp }) => files.some((file) => file.stamp === stamp));
    });
    return removed;
  }

  /** A deploy starts the same work; this waits for it, and starts it if no run is under way. */
  async upgrade(): Promise<UpgradeOutcome> {
    const before = await this.manifest();
    const after = await this.untilApplied(async (manifest) => {
      this.observer.progress('Upgrading on AWS');
      return filesDue(await listRaw(this.storage), manifest).length + outdatedTables(manifest).length === 0;
    });
    return upgradeOutcomeOf(before, after);
  }

  async publish(folder: string): Promise<Publication> {
    await this.checkResultFolder(folder);
    const earlier = await this.earlierPublication();
    const publication = await this.runs.until(async () => {
      this.observer.progress('Running reports on AWS');
      const latest = await readPublication(this.storage);
      return latest && isUpToDate(latest, (await this.manifest()).revision, earlier) ? latest : undefined;
    });
    await exportResults(this.storage, folder);
    this.earlier = Promise.resolve(publication);
    const isFresh = (result: string): boolean => !earlier?.published.some((old) => old.result === result);
    return {
      ...publication,
      published: publication.published.map((report) => ({ ...report, isFresh: isFresh(report.result) })),
    };
  }

  /** Glue switches one table at a time, so work that a commit overlapped is done again. */
  async read<T>(
    work: (snapshot: Snapshot) => Promise<T>,
    { signal, observer = this.observer }: Reading = {},
  ): Promise<T> {
    const { WorkGroup: workGroup, Database: database } = this.outputs;
    const engine = new AthenaEngine(this.clients, {
      workGroup,
      database,
      timeoutMs: QUERY_TIMEOUT_MS,
      signal,
    });
    for (let waits = 0; waits < MOST_WAITS_FOR_GLUE; ) {
      signal?.throwIfAborted();
      const manifest = await this.manifest();
      if (await this.isInGlue(manifest)) {
        const result = await work({
          manifest,
          engine: withWarnings(engine, manifest, observer),
          storage: this.storage,
        });
        if (!engine.hasQueried || (await this.manifest()).revision === manifest.revision) return result;
      } else {
        this.observer.progress('Waiting for a commit to finish');
        waits++;
        await sleep(1000);
      }
    }
    throw new UserError(
      'A commit has not reached Glue. Start the state machine, or wait for its schedule; see docs/aws.md.',
    );
  }

  private async manifest(): Promise<Manifest> {
    return (await new ManifestCatalog(this.storage).load()) ?? emptyManifest();
  }

  private async isInGlue({ revision }: Manifest): Promise<boolean> {
    return revision === ((await readJson<number>(this.storage, GLUE_REVISION_KEY)) ?? 0);
  }

  private untilApplied(isDone: (manifest: Manifest) => Promise<boolean>): Promise<Manifest> {
    return this.runs.until(async () => {
      const manifest = await this.manifest();
      return (await isDone(manifest)) && (await this.isInGlue(manifest)) ? manifest : undefined;
    });
  }

  private earlierPublication(): Promise<Publication | undefined> {
    this.earlier ??= readPublication(this.storage);
    return this.earlier;
  }
}
