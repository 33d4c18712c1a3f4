import { type FeedOffer, planFeed, type Wanted } from '../download/feeds.js';
import { fetchAll, published } from '../download/fetch-all.js';
import { DownloadFailure, type FetchSettings } from '../download/fetch-file.js';
import { TIMEOUT_MS } from '../download/web-session.js';
import { type Manifest, periodsIn } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';
import { DOWNLOADS, RawShelf } from './raw-shelf.js';

const CHECK_EVERY_MS = 14 * 24 * 3_600_000;
/** Spreads the checks of files that came together over several runs. */
const CHECKS_A_RUN = 4;
/** For checking a file and storing it, or for saying that it did not come. */
const WIND_UP_MS = 60_000;

export interface FeedJob extends FetchSettings {
  storage: Storage;
  manifest: Manifest;
  scratch: string;
  now?: Date;
}

/** No attempt starts unless it can give the server as long as the command line does. */
export function limitsWithin(remainingMs: number): Pick<FetchSettings, 'timeoutMs' | 'lastStart' | 'signal'> {
  const timeLeft = Math.max(0, remainingMs - WIND_UP_MS);
  return {
    timeoutMs: TIMEOUT_MS,
    lastStart: Date.now() + timeLeft - TIMEOUT_MS,
    signal: AbortSignal.timeout(timeLeft),
  };
}

/** Puts a feed's missing and revised periods in raw/. Returns the keys written, and what went wrong. */
export async function updateFeed(
  offer: FeedOffer,
  job: FeedJob,
): Promise<{ fetched: string[]; problems: string[] }> {
  const { storage, manifest, scratch, observer, now = new Date() } = job;
  const shelf = new RawShelf(storage, scratch);
  const loaded = periodsIn(manifest.tables, offer.dataset.table);
  const { missing, revisable } = await planFeed(offer, shelf, { loaded, now });
  const wanted: Wanted[] = [];
  for (const file of missing) {
    // One that has a record was fetched, and someone has since removed it.
    if (!(await shelf.recordOf(file.download.fileName))) wanted.push(file);
  }
  const due = revisable.filter(({ checkedAt }) => now.getTime() - checkedAt >= CHECK_EVERY_MS);
  wanted.push(...due.slice(0, CHECKS_A_RUN).map(published));

  const fetched: string[] = [];
  const problems: string[] = [];
  for await (const { download, outcome } of fetchAll(wanted, shelf, job)) {
    const { fileName, page } = download;
    if (outcome instanceof DownloadFailure)
      problems.push(`${fileName}: ${outcome.message}. Get it from ${page} and upload it to raw/.`);
    else if (outcome === 'new' || outcome === 'revised') fetched.push(DOWNLOADS + fileName);
    else observer.note(`${fileName} ${NOT_WRITTEN[outcome]}.`);
  }
  return { fetched, problems };
}

const NOT_WRITTEN = {
  unchanged: 'is unchanged',
  foreign: "differs from the publisher's, but stays, as the schedule did not write it",
  unpublished: 'is not published yet',
  untried: 'is left for the next run',
};
