import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { ReadOptions } from '../datasets/read-options.js';
import type { FoundFile } from '../ingest/input-files.js';
import type { Observer } from '../shared/observer.js';
import { nextRawNumber, rawCopyKey } from '../store/raw-keys.js';
import { listRaw, OPTIONS_METADATA } from './raw-folder.js';
import type { S3Storage } from './s3-storage.js';

async function identityOf({ path }: FoundFile, options: string): Promise<string> {
  const hash = createHash('sha256').update(options);
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex').slice(0, 16);
}

/**
 * Puts files in raw/ under keys made from their content, because BTS gives every download the same name.
 * They go one at a time, as the order of upload is the order in which they supersede each other.
 */
export async function uploadAll(
  storage: S3Storage,
  files: FoundFile[],
  options: ReadOptions,
  observer: Observer,
): Promise<{ name: string; key: string }[]> {
  const keys = (await listRaw(storage)).map(({ key }) => key);
  const optionsJson = JSON.stringify(options);
  const uploads = [];
  for (const file of files) {
    const identity = await identityOf(file, optionsJson);
    let key = keys.find((existing) => existing.includes(`-${identity}/`));
    if (key === undefined) {
      key = rawCopyKey(nextRawNumber(keys), identity, file.name);
      const onProgress = (bytes: number): void =>
        observer.progress(`Uploading ${file.name}`, bytes / file.bytes);
      await storage.upload(file.path, key, { [OPTIONS_METADATA]: optionsJson }, onProgress);
      keys.push(key);
    }
    uploads.push({ name: file.name, key });
  }
  return uploads;
}
