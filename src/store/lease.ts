import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../shared/errors.js';
import { deleteIfInterrupted } from '../shared/interruption.js';
import type { Observer } from '../shared/observer.js';
import { isRunning } from '../shared/processes.js';
import { LOCKS } from './own-keys.js';
import { readJson, type Storage } from './storage.js';

const PROCESS_LEASE_MS = 60_000;
const UNCONFIRMED_MS = 20_000;
const LONGEST_WAIT_MS = 30 * 60_000;

export interface Claim {
  /** Safe as a file name. */
  owner: string;
  /** Who to blame: a process on a host, or a state machine's execution. */
  holder: string;
  expires: number;
  /** False while its owner is still looking for rivals. */
  isHeld: boolean;
}

/** Says whether a holder is known to have ended, so that its lease need not be waited out. */
export type HasEnded = (holder: string) => Promise<boolean>;

/**
 * The right to write a lake. A writer files a claim, then looks for others and withdraws if it finds one.
 * Of two that file at once at least one sees the other, so this needs no more than read-after-write listing.
 */
export class Lease {
  readonly key: string;

  constructor(
    private readonly storage: Storage,
    private readonly claim: Pick<Claim, 'owner' | 'holder'>,
    private readonly durationMs: number,
    private readonly hasEnded: HasEnded,
  ) {
    this.key = `${LOCKS}${claim.owner}.json`;
  }

  /** Returns the claim of the writer that holds the lake, or undefined if this one now does. */
  async tryToTake(): Promise<Claim | undefined> {
    for (let attempt = 0; ; attempt++) {
      let rival = await this.liveRival();
      if (!rival) {
        await this.file(false);
        rival = await this.liveRival();
        if (!rival) return this.file(true);
        await this.release();
      }
      if (rival.isHeld) return rival;
      // Both may have withdrawn, and then nobody would do the work.
      await sleep(Math.random() * Math.min(3000, 50 * 2 ** attempt));
    }
  }

  async renew(): Promise<void> {
    const own = await readJson<Claim>(this.storage, this.key);
    if (own && own.expires > Date.now()) return this.file(true);
    // It lapsed, as when a laptop sleeps. Whoever took the lake meanwhile has removed the claim.
    if (own && !(await this.tryToTake())) return;
    throw new UserError(
      'Another writer took over the lake while this one was stalled. Run the command again.',
    );
  }

  async release(): Promise<void> {
    await this.storage.delete([this.key]);
  }

  private async file(isHeld: boolean): Promise<undefined> {
    const expires = Date.now() + (isHeld ? this.durationMs : UNCONFIRMED_MS);
    await this.storage.write(this.key, JSON.stringify({ ...this.claim, expires, isHeld }));
  }

  private async liveRival(): Promise<Claim | undefined> {
    for (const { key } of await this.storage.list(LOCKS)) {
      if (key === this.key || !key.endsWith('.json')) continue;
      const rival = claimIn(key, (await this.storage.read(key))?.text);
      if (!rival) continue;
      if (rival.expires > Date.now() && !(await this.hasEnded(rival.holder))) return rival;
      await this.storage.delete([key]);
    }
    return undefined;
  }
}

/** Undefined for any other file, as a user may keep some in the same folder. */
function claimIn(key: string, text = ''): Claim | undefined {
  try {
    const claim: Claim = JSON.parse(text);
    return key === `${LOCKS}${claim.owner}.json` && typeof claim.isHeld === 'boolean' ? claim : undefined;
  } catch {
    return undefined;
  }
}

async function processHasEnded(holder: string): Promise<boolean> {
  const [, pid, host] = /^process (\d+) on (.*)$/.exec(holder) ?? [];
  return host === hostname() && !isRunning(Number(pid));
}

/** Waits for the lake, and keeps the lease alive while `work` runs. `work` gets a check that it is still held. */
export async function whileLeased<T>(
  storage: Storage,
  observer: Observer,
  work: (confirm: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const holder = `process ${process.pid} on ${hostname()}`;
  const lease = new Lease(storage, { owner: randomUUID(), holder }, PROCESS_LEASE_MS, processHasEnded);
  const forget = deleteIfInterrupted(storage.locationOf(lease.key));
  const deadline = Date.now() + LONGEST_WAIT_MS;
  for (let attempt = 0, rival = await lease.tryToTake(); rival; attempt++, rival = await lease.tryToTake()) {
    if (attempt === 2) observer.note(`Waiting for another writer (${rival.holder}) to finish.`);
    if (Date.now() > deadline)
      throw new UserError(`The lake is still being written by ${rival.holder}. Try again later.`);
    await sleep(50 + Math.random() * 200);
  }

  // Renewals run one after another, so that none can file the claim again after its release.
  let renewals: Promise<unknown> = Promise.resolve();
  const renew = (): Promise<void> => {
    const renewal = renewals.then(() => lease.renew());
    renewals = renewal.catch(() => undefined);
    return renewal;
  };
  const timer = setInterval(() => void renew().catch(() => undefined), PROCESS_LEASE_MS / 6);
  try {
    return await work(renew);
  } finally {
    clearInterval(timer);
    await renewals;
    await lease.release().finally(forget);
  }
}
