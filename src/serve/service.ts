import type { Snapshot } from '../engines/snapshot.js';
import type { Lake } from '../pipeline/lake.js';
import type { Observer } from '../shared/observer.js';
import { type Directory, readDirectory } from './directory.js';
import { Memo } from './memo.js';
import { Shelf } from './shelf.js';

export interface Settings {
  /** Paths of .sql files, or of folders of them. */
  ownReports: string[];
  timeLimitMs: number;
  /** The words that pick this lake on the command line. */
  lakeFlags: string[];
  /** Gets what goes wrong unexpectedly. */
  observer: Observer;
}

/** Whoever pays for a read. */
export interface Reader {
  signal: AbortSignal;
  bytesScanned: number;
}

/** The snapshot, and what its engine has warned of so far. */
export type Work<T> = (snapshot: Snapshot, warnings: string[]) => Promise<T>;

/** What all the requests to one server share. */
export class Service {
  readonly shelf: Shelf;
  readonly memo = new Memo();
  /** Since the server started. */
  bytesScanned = 0;
  /** That of the latest state of the lake for which one was wanted. */
  directory: { state: string; loading: Promise<Directory> } | undefined;
  private readonly stopping = new AbortController();
  private readonly reads = new Set<Promise<unknown>>();

  constructor(
    readonly lake: Lake,
    readonly settings: Settings,
  ) {
    this.shelf = new Shelf(settings.ownReports);
  }

  /** Without a reader, only the server's end stops it. */
  async read<T>(work: Work<T>, reader?: Reader): Promise<T> {
    const warnings: string[] = [];
    const observer = { note: (text: string) => void warnings.push(text), progress: () => undefined };
    let engine: Snapshot['engine'] | undefined;
    const reading = this.lake.read(
      (snapshot) => {
        ({ engine } = snapshot);
        warnings.length = 0;
        return work(snapshot, warnings);
      },
      { signal: reader?.signal ?? this.stopping.signal, observer },
    );
    this.reads.add(reading);
    try {
      return await reading;
    } finally {
      this.reads.delete(reading);
      const bytes = engine?.bytesScanned ?? 0;
      this.bytesScanned += bytes;
      if (reader) reader.bytesScanned += bytes;
    }
  }

  /** It is read once for each state of the lake. Several requests may wait for it, so the end of one does not stop it. */
  directoryOf(state: string): Promise<Directory> {
    if (this.directory?.state !== state) {
      const loading = this.read(readDirectory);
      this.directory = { state, loading };
      loading.catch(() => {
        if (this.directory?.loading === loading) this.directory = undefined;
      });
    }
    return this.directory.loading;
  }

  /** The connections must be closed first, which stops their reads. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.allSettled(this.reads);
  }
}
