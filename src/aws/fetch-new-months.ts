import { join } from 'node:path';
import { DownloadFailure, type FetchSettings, fetchFile } from '../download/fetch-file.js';
import { type Feed, newMonths } from '../download/new-months.js';
import { currentMonth } from '../download/publishers.js';
import { withScratch } from '../shared/scratch.js';
import type { Manifest } from '../store/manifest.js';
import { RAW } from '../store/raw-keys.js';
import type { Storage } from '../store/storage.js';

const FOLDER = `${RAW}downloads/`;

export interface FetchJob extends FetchSettings {
  storage: Storage;
  manifest: Manifest;
  scratch: string;
  /** No download starts after this; the next scheduled run goes on from there. */
  deadline: number;
}

/** Puts newly published months in raw/, and returns their keys. */
export async function fetchNewMonths(feeds: Feed[], job: FetchJob): Promise<string[]> {
  const { storage, manifest, observer } = job;
  const present = new Set((await storage.list(FOLDER)).map(({ key }) => key));
  const fetched: string[] = [];
  for (const feed of feeds) {
    for (const download of newMonths(feed, manifest, currentMonth())) {
      const key = FOLDER + download.fileName;
      if (present.has(key) || Date.now() > job.deadline) continue;
      try {
        await withScratch(job.scratch, async (scratch) => {
          await fetchFile(download, join(scratch, download.fileName), job);
          await storage.moveIn(join(scratch, download.fileName), key);
        });
        fetched.push(key);
      } catch (error) {
        if (!(error instanceof DownloadFailure)) throw error;
        if (!error.isAbsent)
          throw new Error(
            `${download.fileName}: ${error.message}. Get it from ${download.page} and upload it to raw/.`,
          );
        observer.note(`${download.fileName} is not published yet.`);
        break;
      }
    }
  }
  return fetched;
}
