import { GetCrawlerCommand, type GlueClient, StartCrawlerCommand } from '@aws-sdk/client-glue';
import type { Storage } from '../store/storage.js';
import { unless } from './clients.js';

/** A crawl bills ten minutes, so one is started only if its folder changed since the last. Returns whether it was. */
export async function crawlIfChanged(
  glue: GlueClient,
  storage: Storage,
  crawler: string,
  prefix: string,
): Promise<boolean> {
  const { Crawler } = await glue.send(new GetCrawlerCommand({ Name: crawler }));
  const lastCrawled =
    (Crawler?.LastCrawl?.Status === 'SUCCEEDED' && Crawler.LastCrawl.StartTime) || new Date(0);
  if (
    Crawler?.State !== 'READY' ||
    !(await storage.list(prefix)).some(({ modified }) => modified > lastCrawled)
  )
    return false;
  return (
    (await glue.send(new StartCrawlerCommand({ Name: crawler })).catch(unless('CrawlerRunningException'))) !==
    undefined
  );
}
