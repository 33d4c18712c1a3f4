import { join } from 'node:path';
import { OutOfTime } from '../curate/table-maker.js';
import { checkOptions, type ReadOptions } from '../datasets/read-options.js';
import { convertFile } from '../ingest/convert.js';
import { whyLogged } from '../ingest/table-logs.js';
import { type Arrival, admit } from '../pipeline/arrivals.js';
import type { Writer } from '../pipeline/commit.js';
import { type IngestOutcome, outcomeOf, upgradeOutcomeOf } from '../pipeline/outcome.js';
import { outputNamed } from '../pipeline/output-names.js';
import { READERS, replay, replaysDue, withReplays } from '../pipeline/replay.js';
import { sweep } from '../pipeline/sweep.js';
import { mapLimited } from '../shared/concurrency.js';
import { isDiskFull, UsageError } from '../shared/errors.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { Observer } from '../shared/observer.js';
import { withScratch } from '../shared/scratch.js';
import { byteSize } from '../shared/text.js';
import type { Lease } from '../store/lease.js';
import { emptyManifest, type Manifest, type Receipt } from '../store/manifest.js';
import { PENDING } from '../store/own-keys.js';
import { nameOfRawKey } from '../store/raw-keys.js';
import { readJson } from '../store/storage.js';
import type { GlueCatalog } from './glue-catalog.js';
import { deletedSources, goneFiles, withRawChanges } from './raw-changes.js';
import {
  filesDue,
  IN_FOLDER_METADATA,
  listingOf,
  listRaw,
  OPTIONS_METADATA,
  type RawFile,
} from './raw-folder.js';
import { type S3Storage, statusOf } from './s3-storage.js';

/** One run takes this many files, which keeps its state under 256 KB and its history far under 25,000 events. */
export const FILES_A_RUN = 100;
/** One commit takes files until they touch this many months, which fits a Lambda even if each must be merged. */
const PARTITIONS_A_COMMIT = 48;
/** A commit that has more to build stops after this, and the next step goes on. A Lambda has 15 minutes. */
const BUILDING_MS = 8 * 60_000;
/** Longer than Athena lets a query run. */
const GRACE_MS = 60 * 60_000;
/** What fits a Lambda's 10 GB of disk beside its converted form, and its 15 minutes. */
const LARGEST_FILE = 3e9;

export interface Plan {
  /** Another run holds the lake. That run looks at raw/ again when it ends. */
  isBusy: boolean;
  files: RawFile[];
  /** More files wait for the next run, which will publish. */
  hasMore: boolean;
  listing: string;
  revision: number;
}

export interface CommitStep {
  isDone: boolean;
  /** Files whose conversion died. The next run tries them again. */
  unconverted: string[];
  outcome: IngestOutcome;
}

/** The steps of one run on S3. Each can be repeated after dying at any point. */
export class Pipeline {
  constructor(
    private readonly storage: S3Storage,
    private readonly catalog: GlueCatalog,
    private readonly lease: Lease,
    private readonly scratch: string,
    private readonly observer: Observer,
  ) {}

  async plan(): Promise<Plan> {
    if (await this.lease.tryToTake())
      return { isBusy: true, files: [], hasMore: false, listing: '', revision: 0 };
    const [raw, manifest] = await Promise.all([listRaw(this.storage), this.manifest()]);
    const due = filesDue(raw, manifest);
    const files = due.slice(0, FILES_A_RUN);
    return {
      isBusy: false,
      files,
      hasMore: due.length > files.length,
      listing: listingOf(raw),
      revision: manifest.revision,
    };
  }

  async convert(file: RawFile): Promise<void> {
    if (await this.storage.read(receiptKey(file))) return;
    try {
      const receipt = await withScratch(this.scratch, (scratch) => this.receiptFor(file, scratch));
      await this.storage.write(receiptKey(file), JSON.stringify(receipt));
    } catch (error) {
      // Replaced or deleted since the plan was made: the next run deals with whatever is there now.
      if (statusOf(error) !== 412 && (error as Error).name !== 'NoSuchKey') throw error;
    }
  }

  async commit(planned: RawFile[]): Promise<CommitStep> {
    const { storage, catalog, scratch, observer } = this;
    const writer: Writer = {
      storage,
      catalog,
      scratch,
      observer,
      graceMs: GRACE_MS,
      deadline: Date.now() + BUILDING_MS,
      confirmLease: () => this.lease.renew(),
    };
    const before = await this.manifest();
    const raw = await this.listSurely(before);
    const waiting = filesDue(raw, before).filter((due) =>
      planned.some((file) => receiptKey(file) === receiptKey(due)),
    );
    const receipts = await mapLimited(waiting, 10, (file) => readJson<Receipt>(storage, receiptKey(file)));
    const usable = waiting.flatMap((file, index) => {
      const receipt = receipts[index];
      return receipt && (file.isReplay || receipt.members.every(({ id }) => isAvailable(id, before, receipt)))
        ? [{ file, receipt }]
        : [];
    });
    const taken = firstFew(usable);
    const isDone = taken.length === usable.length;
    const unconverted = waiting.filter((_, index) => !receipts[index]).map(({ key }) => key);

    const replays = replaysDue(before).flatMap((due) => {
      const { receipt } = taken.find(({ file }) => file.isReplay && file.stamp === due.file.stamp) ?? {};
      return receipt ? [{ ...due, receipt }] : [];
    });
    const arrived = taken.flatMap(
      ({ file: { key, stamp, bytes, uploadedAt, isReplay }, receipt }): Arrival[] =>
        isReplay
          ? []
          : [{ stamp, name: nameOfRawKey(key), rawKey: key, bytes, receipt, sequence: uploadedAt }],
    );
    const replayed = withReplays(before, replays);
    try {
      const { after, arrivals } = await admit(
        writer,
        before,
        arrived,
        (admitted) => withRawChanges(replayed, admitted, raw, isDone),
        deletedSources(replayed, arrived, raw),
      );
      await writer.confirmLease();
      await catalog.mirror(after);
      if (isDone) await sweep(writer, after);
      return { isDone, unconverted, outcome: upgradeOutcomeOf(before, after, arrivals) };
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      return { isDone: false, unconverted, outcome: outcomeOf(before, before, []) };
    }
  }

  /** Frees the lake, and says whether another run is needed. A run that got nowhere asks for none, so none loops. */
  async finish(plan: Pick<Plan, 'listing' | 'revision'> | undefined): Promise<boolean> {
    // The lease goes first: an upload is then either seen here, or its own run finds the lake free.
    await this.lease.release();
    if (!plan) return false;
    const [raw, manifest] = await Promise.all([listRaw(this.storage), this.manifest()]);
    return (
      listingOf(raw) !== plan.listing ||
      (manifest.revision !== plan.revision && filesDue(raw, manifest).length > 0)
    );
  }

  private async manifest(): Promise<Manifest> {
    return (await this.catalog.load()) ?? emptyManifest();
  }

  /** A listing is no snapshot: a file that moves to a page already read is missed, but is in the next listing. */
  private async listSurely(manifest: Manifest): Promise<RawFile[]> {
    const raw = await listRaw(this.storage);
    if (goneFiles(manifest, raw).length === 0) return raw;
    const again = await listRaw(this.storage);
    return [...raw.filter(({ key }) => !again.some((file) => file.key === key)), ...again];
  }

  private async receiptFor(
    { key, version, bytes, stamp, isReplay, tableLog = '' }: RawFile,
    scratch: string,
  ): Promise<Receipt> {
    const { storage, observer } = this;
    const name = nameOfRawKey(key);
    const refusal = (cause: string): Receipt => ({
      members: [],
      refusals: [{ name, cause }],
      passedOver: [],
    });
    const logged = whyLogged([tableLog]);
    if (logged) return refusal(logged);
    if (bytes > LARGEST_FILE)
      return refusal(
        `it is larger than ${byteSize(LARGEST_FILE)}. Upload it in parts, such as a file a year.`,
      );
    const path = join(scratch, 'upload');
    const metadata = await storage.download(key, path, version);
    const manifest = await this.manifest();
    const due = isReplay ? replaysDue(manifest).find(({ file }) => file.stamp === stamp) : undefined;
    if (due) return replay(path, due, manifest, { storage, scratch, observer });
    let options: ReadOptions;
    try {
      options = JSON.parse(metadata[OPTIONS_METADATA] ?? '{}');
      await checkOptions(options);
    } catch (error) {
      return refusal(
        `its ${OPTIONS_METADATA} metadata is wrong. ${error instanceof UsageError ? error.message : 'It must be a JSON object.'}`,
      );
    }
    return convertFile(path, name, {
      storage,
      scratch,
      observer,
      options,
      known: manifest.sources,
      tables: manifest.tables,
      isNamed: !(IN_FOLDER_METADATA in metadata),
      outputNamed,
    }).catch((error: unknown) => {
      if (!isDiskFull(error)) throw error;
      return refusal(
        "it unpacks to more than a Lambda's disk holds. Upload it in parts, such as a file a year.",
      );
    });
  }
}

function receiptKey({ stamp, isReplay = false }: RawFile): string {
  return `${PENDING}${fingerprint([stamp, isReplay, READERS])}.json`;
}

/** A file is not converted if the lake has its content, which an earlier step of this run may since have dropped. */
function isAvailable(id: string, { sources }: Manifest, { members }: Receipt): boolean {
  return (
    sources.some((source) => source.id === id) || members.some(({ conversion }) => conversion?.id === id)
  );
}

function firstFew<Converted extends { receipt: Receipt }>(converted: Converted[]): Converted[] {
  const touched = new Set<string>();
  return converted.filter(({ receipt }) => {
    if (touched.size >= PARTITIONS_A_COMMIT) return false;
    for (const { table, partition } of receipt.members.flatMap(({ conversion }) => conversion?.pieces ?? []))
      touched.add(table + partition);
    return true;
  });
}
