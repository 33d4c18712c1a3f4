import { crawlIfChanged } from '../src/aws/crawlers.js';
import { limitsWithin, updateFeed } from '../src/aws/scheduled-download.js';
import { FEEDS, type Feed } from '../src/download/feeds.js';
import { emptyManifest } from '../src/store/manifest.js';
import { failIfAny, handler, setting } from './runtime.js';

/** One feed a call, so that each has a Lambda's whole time and fails alone. */
export const download = handler(async ({ feed }: { feed: Feed }, runtime, context) => {
  const { storage, catalog, scratch, observer, logger } = runtime;
  const offer = FEEDS[feed];
  if (!offer) throw new Error(`There is no feed ${feed}.`);
  const { fetched, problems } = await updateFeed(offer, {
    ...limitsWithin(context.getRemainingTimeInMillis()),
    mirror: setting('MIRROR') || undefined,
    manifest: (await catalog.load()) ?? emptyManifest(),
    storage,
    scratch,
    observer,
  });
  logger.info('Downloaded', { feed, fetched });
  failIfAny('DownloadFailed', problems);
  return { fetched };
});

export const crawl = handler(async (_: unknown, { clients, storage, logger }) => {
  const started: string[] = [];
  const problems: string[] = [];
  for (const [crawler, prefix] of Object.entries<string>(JSON.parse(setting('CRAWLERS')))) {
    const { isStarted, problem } = await crawlIfChanged(clients.glue, storage, crawler, prefix);
    if (isStarted) started.push(crawler);
    if (problem) problems.push(problem);
  }
  logger.info('Crawlers', { started });
  failIfAny('CrawlFailed', problems);
  return { started };
});
