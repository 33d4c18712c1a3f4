import { setTimeout as sleep } from 'node:timers/promises';
import type { Wanted } from './feeds.js';
import { DownloadFailure, type FetchSettings } from './fetch-file.js';
import type { Download } from './publishers.js';
import { type Shelf, type Shelved, shelve } from './shelf.js';

export interface Fetched {
  download: Download;
  /** `untried`: time ran out, or the server is to be left alone. */
  outcome: Shelved | 'unpublished' | 'untried' | DownloadFailure;
}

/** Fetches files one after another. A file that fails does not stop the next. */
export async function* fetchAll(
  wanted: Wanted[],
  shelf: Shelf,
  settings: FetchSettings,
): AsyncGenerator<Fetched> {
  let isAtEndOfFeed = false;
  let isServerOut = false;
  let hasAsked = false;
  for (const { download, mayBeUnpublished } of wanted) {
    if (mayBeUnpublished && isAtEndOfFeed) continue;
    if (isServerOut || Date.now() > (settings.lastStart ?? Number.POSITIVE_INFINITY)) {
      yield { download, outcome: 'untried' };
      continue;
    }
    if (hasAsked && download.pauseMs) await sleep(download.pauseMs);
    hasAsked = true;
    const outcome = await shelve(download, shelf, settings).catch((error: unknown) => {
      if (!(error instanceof DownloadFailure)) throw error;
      isServerOut = error.kind === 'server';
      return error.kind === 'absent' && mayBeUnpublished ? 'unpublished' : error;
    });
    isAtEndOfFeed ||= outcome === 'unpublished';
    yield { download, outcome };
  }
}

/** A file that the publisher is known to have. */
export function published({ download }: { download: Download }): Wanted {
  return { download, mayBeUnpublished: false };
}
