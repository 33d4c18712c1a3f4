import { GetCrawlerCommand, type GlueClient, StartCrawlerCommand } from '@aws-sdk/client-glue';
import type { Storage } from '../store/storage.js';
import { unless } from './clients.js';

/** A crawl that failed would mostly fail again, and is billed all the same. */
const RETRY_AFTER_DAYS = 7;

export interface CrawlStep {
  isStarted: boolean;
  /** Set for as long as the last crawl is one that failed. */
  problem?: string;
}

/** A crawl bills ten minutes, so one is started only if its folder changed since the last. */
export async function crawlIfChanged(
  glue: GlueClient,
  storage: Storage,
  crawler: string,
  prefix: string,
): Promise<CrawlStep> {
  const { Crawler } = await glue.send(new GetCrawlerCommand({ Name: crawler }));
  if (Crawler?.State !== 'READY') return { isStarted: false };
  const { Status, StartTime = new Date(0), ErrorMessage = 'Glue gave no reason' } = Crawler.LastCrawl ?? {};
  const start = async (): Promise<boolean> =>
    (await glue.send(new StartCrawlerCommand({ Name: crawler })).catch(unless('CrawlerRunningException'))) !==
    undefined;
  if (Status === 'FAILED') {
    const isDue = Date.now() - StartTime.getTime() >= RETRY_AFTER_DAYS * 24 * 3_600_000;
    return {
      isStarted: isDue && (await start()),
      problem: `The crawler ${crawler} failed: ${ErrorMessage}. Mend that and start it in Glue; the schedule tries it every ${RETRY_AFTER_DAYS} days.`,
    };
  }
  const lastCrawled = Status === 'SUCCEEDED' ? StartTime : new Date(0);
  const hasChanged = (await storage.list(prefix)).some(({ modified }) => modified > lastCrawled);
  return { isStarted: hasChanged && (await start()) };
}
