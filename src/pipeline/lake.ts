import type { ReadOptions } from '../datasets/read-options.js';
import type { Rows } from '../engines/engine.js';
import { allRows } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { findReport } from '../reports/library.js';
import type { Publication } from '../reports/publication.js';
import { type ReportResult, runReport } from '../reports/run-report.js';
import type { Observer } from '../shared/observer.js';
import type { Source } from '../store/manifest.js';
import type { IngestOutcome, UpgradeOutcome } from './outcome.js';

export interface LakeOptions {
  observer?: Observer;
  /** Folders to pass over when they lie inside one that is ingested, such as that of the results. */
  except?: string[];
}

export interface Reading {
  /** Stops the work's queries. `read` then throws the signal's reason. */
  signal?: AbortSignal;
  /** Gets the warnings about the tables that are queried, in place of the lake's own observer. */
  observer?: Observer;
}

/** A lake in a folder or on AWS. The commands use nothing else. */
export abstract class Lake {
  /** The folder or the stack, for messages. */
  abstract readonly location: string;

  /** Each query costs money, by the bytes that it scans. */
  abstract readonly isBilled: boolean;

  /** Loads files and folders. A refused file is in the outcome, and does not stop the others. */
  abstract ingest(paths: string[], options?: ReadOptions): Promise<IngestOutcome>;

  /** Takes out a source, given by name or id; what it had superseded comes back. */
  abstract remove(source: string): Promise<Source[]>;

  /** Reads the kept files again where this release reads them otherwise, and brings every table up to date. */
  abstract upgrade(): Promise<UpgradeOutcome>;

  /** Throws if `publish` would meet a file of the user's, so that a job can stop before it changes anything. */
  async checkResultFolder(folder: string): Promise<void> {
    await (await import('./export.js')).checkExportFolder(folder);
  }

  /** Throws if a file written at this path would take the place of one of the lake's. */
  requireOutside(_path: string): void {}

  /** Runs the reports whose tables changed, and copies the results and their site into a folder. */
  abstract publish(folder: string): Promise<Publication>;

  /** `work` may be run again if a writer replaces files under it, so it must have no other effect. */
  abstract read<T>(work: (snapshot: Snapshot) => Promise<T>, reading?: Reading): Promise<T>;

  /** While `work` runs, each `read` takes over what the last one set up, unless the lake has changed since. */
  keptWarm<T>(work: () => Promise<T>): Promise<T> {
    return work();
  }

  /** Runs a report by its name, or from the path of a .sql file. */
  async report(
    name: string,
    parameters: Record<string, string | number | boolean> = {},
  ): Promise<ReportResult> {
    return this.read((snapshot) => runReport(snapshot, findReport(name), parameters));
  }

  /** Runs a read-only query and returns all its rows. */
  sql(query: string): Promise<Rows> {
    return this.read(async ({ engine }) => allRows(await engine.query(query)));
  }
}
