import type { ServerResponse } from 'node:http';
import type { Rows } from '../engines/engine.js';
import { stateOf } from '../engines/snapshot.js';
import { fingerprint } from '../shared/fingerprint.js';
import { emptyManifest, type Manifest } from '../store/manifest.js';
import type { Directory } from './directory.js';
import { Cancelled, TimeUp } from './failures.js';
import type { Reader, Service, Work } from './service.js';

/** A profile asks a dozen reports, and Athena runs only so many queries of one account at a time. */
const READS_AT_ONCE = 6;

/** Writing millions of rows takes longer than anybody waits for a page. */
const EXPORT_PATIENCE = 10;

/** One request's use of the lake. Its queries stop when its connection closes or its time is up. */
export class Visit implements Reader {
  readonly signal: AbortSignal;
  bytesScanned = 0;
  /** The lake as it was when `look` was called. */
  manifest: Manifest = emptyManifest();
  /** The queries that it has started, by their keys in the memo. */
  readonly running = new Map<string, Promise<unknown>>();
  private state = '';
  private reads = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    readonly service: Service,
    response: ServerResponse,
    isExport: boolean,
  ) {
    const timeLimitMs = service.settings.timeLimitMs * (isExport ? EXPORT_PATIENCE : 1);
    const controller = new AbortController();
    const message = `The query was stopped after ${timeLimitMs / 1000} s. Narrow it, or start \`airlake serve\` with a longer --time-limit.`;
    const timer = setTimeout(() => controller.abort(new TimeUp(message)), timeLimitMs);
    response.once('close', () => {
      clearTimeout(timer);
      controller.abort(new Cancelled('The request was cancelled.'));
    });
    this.signal = controller.signal;
  }

  async read<T>(work: Work<T>): Promise<T> {
    if (++this.reads > READS_AT_ONCE) await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await this.service.read(work, this);
    } finally {
      this.reads--;
      this.waiting.shift()?.();
    }
  }

  /** Every page looks at the lake anew, so that it shows the files that were loaded meanwhile. */
  async look(): Promise<void> {
    this.manifest = await this.read(async ({ manifest }) => manifest);
    this.state = stateOf(this.manifest);
  }

  /** As `read`, unless the same question was answered for this state of the lake. `isAnew` asks it all the same. */
  async kept<T extends Rows>(question: unknown, work: Work<T>, isAnew = false): Promise<T> {
    const { memo } = this.service;
    const asked = fingerprint(question);
    const known = isAnew ? undefined : memo.get(`${this.state} ${asked}`);
    if (known) return known as T;
    const [state, result] = await this.read(
      async (snapshot, warnings) => [stateOf(snapshot.manifest), await work(snapshot, warnings)] as const,
    );
    memo.set(`${state} ${asked}`, result);
    return result;
  }

  directory(): Promise<Directory> {
    return this.service.directoryOf(this.state);
  }
}
