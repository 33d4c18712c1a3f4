import { folderValuesIn } from '../datasets/parts.js';
import type { ReadOptions } from '../datasets/read-options.js';
import type { FoundFile } from '../ingest/input-files.js';
import { digestsOfFile } from '../shared/fingerprint.js';
import type { Observer } from '../shared/observer.js';
import { asciiJson } from '../shared/text.js';
import type { Manifest } from '../store/manifest.js';
import { nextRawNumber, rawCopyKey } from '../store/raw-keys.js';
import { IN_FOLDER_METADATA, listRaw, OPTIONS_METADATA } from './raw-folder.js';
import type { S3Storage } from './s3-storage.js';

/** What an upload's key is made from besides its bytes: all else that decides which rows they give. */
function readingOf({ name }: FoundFile, options: ReadOptions): string {
  const folders = Object.entries(folderValuesIn(name));
  return JSON.stringify(options) + (folders.length > 0 ? JSON.stringify(folders) : '');
}

/**
 * Puts files in raw/ under keys made from their content, because BTS gives every download the same name.
 * They go one at a time, as the order of upload is the order in which they supersede each other.
 */
export async function uploadAll(
  storage: S3Storage,
  files: FoundFile[],
  options: ReadOptions,
  manifest: Manifest,
  observer: Observer,
): Promise<{ name: string; key: string }[]> {
  const keys = (await listRaw(storage)).map(({ key }) => key);
  // A refusal may have rested on what the lake then held, so such a file is sent again.
  const refused = new Set(
    manifest.files.filter(({ refusals }) => refusals.length > 0).map(({ rawKey }) => rawKey),
  );
  const earlierOptions = [
    ...new Map(manifest.sources.map((source) => [JSON.stringify(source.options), source.options])).values(),
  ];
  const uploads = [];
  for (const file of files) {
    const readings = [options, ...(file.isNamed ? [] : earlierOptions)].map((given) =>
      readingOf(file, given),
    );
    const [identity = '', ...earlier] = await digestsOfFile(file.path, readings);
    const keyWith = (digest: string): string | undefined => keys.find((key) => key.includes(`-${digest}/`));
    let key = [identity, ...earlier].map(keyWith).find((found) => found && !refused.has(found));
    if (key === undefined) {
      key = keyWith(identity) ?? rawCopyKey(nextRawNumber(keys), identity, file.name);
      const metadata = {
        [OPTIONS_METADATA]: asciiJson(options),
        ...(file.isNamed ? {} : { [IN_FOLDER_METADATA]: 'true' }),
      };
      await storage.upload(file.path, key, metadata, (bytes) =>
        observer.progress(`Uploading ${file.name}`, bytes / file.bytes),
      );
      keys.push(key);
    }
    uploads.push({ name: file.name, key });
  }
  return uploads;
}
