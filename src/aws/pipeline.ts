import { join } from 'node:path';
import { checkOptions, type ReadOptions } from '../datasets/read-options.js';
import { convertFile } from '../ingest/convert.js';
import { commit, type Writer } from '../pipeline/commit.js';
import { type IngestOutcome, outcomeOf } from '../pipeline/outcome.js';
import { outputNamed } from '../pipeline/output-names.js';
import { PENDING, sweep } from '../pipeline/sweep.js';
import { mapLimited } from '../shared/concurrency.js';
import { isDiskFull, UsageError } from '../shared/errors.js';
import type { Observer } from '../shared/observer.js';
import { withScratch } from '../shared/scratch.js';
import { byteSize } from '../shared/text.js';
import type { Lease } from '../store/lease.js';
import { type Contents, emptyManifest, type Manifest, type Receipt } from '../store/manifest.js';
import { nameOfRawKey } from '../store/raw-keys.js';
import { type Arrival, withArrivals, withOnlyFiles } from '../store/sources.js';
import { readJson } from '../store/storage.js';
import type { GlueCatalog } from './glue-catalog.js';
import { listingOf, listRaw, OPTIONS_METADATA, type RawFile, unseenFiles } from './raw-folder.js';
import { type S3Storage, statusOf } from './s3-storage.js';

/** One run takes this many files, which keeps its state under 256 KB and its history far under 25,000 events. */
export const FILES_A_RUN = 100;
/** One commit takes files until they touch this many months, which fits a Lambda even if each must be merged. */
const PARTITIONS_A_COMMIT = 48;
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
    const unseen = unseenFiles(raw, manifest);
    const files = unseen.slice(0, FILES_A_RUN);
    return {
      isBusy: false,
      files,
      hasMore: unseen.length > files.length,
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
      confirmLease: () => this.lease.renew(),
    };
    const [raw, before] = await Promise.all([listRaw(storage), this.manifest()]);
    const waiting = unseenFiles(raw, before).filter(({ stamp }) =>
      planned.some((file) => file.stamp === stamp),
    );
    const receipts = await mapLimited(waiting, 10, (file) => readJson<Receipt>(storage, receiptKey(file)));
    const converted = waiting.flatMap(({ key, stamp, uploadedAt }, index): Arrival[] => {
      const receipt = receipts[index];
      return receipt ? [{ stamp, name: nameOfRawKey(key), rawKey: key, receipt, sequence: uploadedAt }] : [];
    });
    const usable = converted.filter(({ receipt }) =>
      receipt.members.every(({ id }) => isAvailable(id, before, receipt)),
    );
    const arrivals = firstFew(usable);
    const isDone = arrivals.length === usable.length;

    // Deletions wait for the last step, so that a renamed file's rows never leave.
    const keys = isDone ? new Set(raw.map(({ key }) => key)) : undefined;
    const after = await commit(writer, before, withReplacements(before, arrivals, keys));
    await writer.confirmLease();
    await catalog.mirror(after);
    if (isDone) await sweep(writer, after);
    const unconverted = waiting.filter((_, index) => !receipts[index]).map(({ key }) => key);
    return { isDone, unconverted, outcome: outcomeOf(before, after, arrivals) };
  }

  /** Frees the lake, and says whether another run is needed. A run that got nowhere asks for none, so none loops. */
  async finish(plan: Pick<Plan, 'listing' | 'revision'> | undefined): Promise<boolean> {
    // The lease goes first: an upload is then either seen here, or its own run finds the lake free.
    await this.lease.release();
    if (!plan) return false;
    const [raw, manifest] = await Promise.all([listRaw(this.storage), this.manifest()]);
    return (
      listingOf(raw) !== plan.listing ||
      (manifest.revision !== plan.revision && unseenFiles(raw, manifest).length > 0)
    );
  }

  private async manifest(): Promise<Manifest> {
    return (await this.catalog.load()) ?? emptyManifest();
  }

  private async receiptFor({ key, version, bytes }: RawFile, scratch: string): Promise<Receipt> {
    const { storage, observer } = this;
    const name = nameOfRawKey(key);
    const refusal = (cause: string): Receipt => ({
      members: [],
      refusals: [{ name, cause }],
      passedOver: [],
    });
    if (bytes > LARGEST_FILE)
      return refusal(
        `it is larger than ${byteSize(LARGEST_FILE)}. Upload it in parts, such as a file a year.`,
      );
    const path = join(scratch, 'upload');
    const metadata = await storage.download(key, path, version);
    let options: ReadOptions;
    try {
      options = JSON.parse(metadata[OPTIONS_METADATA] ?? '{}');
      await checkOptions(options);
    } catch (error) {
      return refusal(
        `its ${OPTIONS_METADATA} metadata is wrong. ${error instanceof UsageError ? error.message : 'It must be a JSON object.'}`,
      );
    }
    const known = (await this.manifest()).sources;
    return convertFile(path, name, {
      storage,
      scratch,
      observer,
      options,
      known,
      isNamed: true,
      outputNamed,
    }).catch((error: unknown) => {
      if (!isDiskFull(error)) throw error;
      return refusal(
        "it unpacks to more than a Lambda's disk holds. Upload it in parts, such as a file a year.",
      );
    });
  }
}

function receiptKey({ stamp }: RawFile): string {
  return `${PENDING}${stamp}.json`;
}

/** A file is not converted if the lake has its content, which an earlier step of this run may since have dropped. */
function isAvailable(id: string, { sources }: Manifest, { members }: Receipt): boolean {
  return (
    sources.some((source) => source.id === id) || members.some(({ conversion }) => conversion?.id === id)
  );
}

function firstFew(arrivals: Arrival[]): Arrival[] {
  const touched = new Set<string>();
  return arrivals.filter(({ receipt }) => {
    if (touched.size >= PARTITIONS_A_COMMIT) return false;
    for (const { table, partition } of receipt.members.flatMap(({ conversion }) => conversion?.pieces ?? []))
      touched.add(table + partition);
    return true;
  });
}

/** Writing over a key replaces its source, unless the new file is refused whole. Keys not in `keys` are gone. */
function withReplacements(before: Manifest, arrivals: Arrival[], keys: Set<string> | undefined): Contents {
  const added = withArrivals(before, arrivals);
  const stampsByKey = new Map(arrivals.map(({ rawKey, stamp }) => [rawKey, stamp]));
  const files = added.files
    .filter(
      ({ rawKey = '', stamp }) => (stampsByKey.get(rawKey) ?? stamp) === stamp && (keys?.has(rawKey) ?? true),
    )
    .map((file) => {
      const replaced = before.files.find(({ rawKey }) => rawKey === file.rawKey);
      return file.sourceIds.length === 0 && replaced ? { ...file, sourceIds: replaced.sourceIds } : file;
    });
  return withOnlyFiles(added, files);
}
