import type { DownloadRecord, Shelf } from '../download/shelf.js';
import { RAW } from '../store/raw-keys.js';
import { readJson, type Storage } from '../store/storage.js';

export const DOWNLOADS = `${RAW}downloads/`;
/** Outside raw/, so that writing one starts no run. */
export const DOWNLOAD_RECORDS = 'download-records/';

/** The part of raw/ that the schedule fills. */
export class RawShelf implements Shelf {
  constructor(
    private readonly storage: Storage,
    readonly workFolder: string,
  ) {}

  async list(): Promise<Map<string, number>> {
    const objects = await this.storage.list(DOWNLOADS);
    return new Map(objects.map(({ key, modified }) => [key.slice(DOWNLOADS.length), modified.getTime()]));
  }

  async fetch(name: string, downloadTo: string): Promise<string | undefined> {
    return (await this.list()).has(name) ? this.storage.fetch(DOWNLOADS + name, downloadTo) : undefined;
  }

  moveIn(path: string, name: string): Promise<void> {
    return this.storage.moveIn(path, DOWNLOADS + name);
  }

  recordOf(name: string): Promise<DownloadRecord | undefined> {
    return readJson(this.storage, `${DOWNLOAD_RECORDS}${name}.json`);
  }

  record(name: string, record: DownloadRecord): Promise<void> {
    return this.storage.write(`${DOWNLOAD_RECORDS}${name}.json`, JSON.stringify(record));
  }
}
