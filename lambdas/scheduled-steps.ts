import { crawlIfChanged } from '../src/aws/crawlers.js';
import { fetchNewMonths } from '../src/aws/fetch-new-months.js';
import type { Feed } from '../src/download/new-months.js';
import { emptyManifest } from '../src/store/manifest.js';
import { handler, setting } from './runtime.js';

/** A month takes seconds, and three attempts at this must fit in what is left after the deadline. */
const DOWNLOAD_TIMEOUT_MS = 120_000;
const START_DOWNLOADS_FOR_MS = 6 * 60_000;

export const download = handler(async (_: unknown, { storage, catalog, scratch, observer, logger }) => {
  const manifest = (await catalog.load()) ?? emptyManifest();
  const limits = { timeoutMs: DOWNLOAD_TIMEOUT_MS, deadline: Date.now() + START_DOWNLOADS_FOR_MS };
  const fetched = await fetchNewMonths(setting('FEEDS').split(',') as Feed[], {
    storage,
    manifest,
    scratch,
    observer,
    ...limits,
  });
  logger.info('Downloaded', { fetched });
  return { fetched };
});

export const crawl = handler(async (_: unknown, { clients, storage, logger }) => {
  const started: string[] = [];
  for (const [crawler, prefix] of Object.entries<string>(JSON.parse(setting('CRAWLERS')))) {
    if (await crawlIfChanged(clients.glue, storage, crawler, prefix)) started.push(crawler);
  }
  logger.info('Crawlers', { started });
  return { started };
});
