import { CLUTTER } from '../ingest/input-files.js';
import { fingerprint } from '../shared/fingerprint.js';
import type { Manifest } from '../store/manifest.js';
import { RAW } from '../store/raw-keys.js';
import type { Storage } from '../store/storage.js';

/** The metadata in which an upload carries its `ReadOptions`, as JSON. */
export const OPTIONS_METADATA = 'airlake-options';

export interface RawFile {
  key: string;
  /** Its ETag. */
  version: string;
  bytes: number;
  /** Milliseconds since 1970. */
  uploadedAt: number;
  stamp: string;
}

/** The files in raw/, oldest first. Events only wake the pipeline; this is what it goes by. */
export async function listRaw(storage: Storage): Promise<RawFile[]> {
  return (await storage.list(RAW))
    .filter(({ key }) => !key.split('/').some((part) => CLUTTER.test(part)))
    .map(({ key, version, bytes, modified }) => {
      const uploadedAt = modified.getTime();
      return { key, version, bytes, uploadedAt, stamp: fingerprint([key, version, uploadedAt]) };
    })
    .sort((a, b) => a.uploadedAt - b.uploadedAt || Number(a.key > b.key) - Number(a.key < b.key));
}

/** The files that the lake has neither loaded nor refused. */
export function unseenFiles(raw: RawFile[], { files }: Manifest): RawFile[] {
  const seen = new Set(files.map(({ stamp }) => stamp));
  return raw.filter(({ stamp }) => !seen.has(stamp));
}

export function listingOf(raw: RawFile[]): string {
  return fingerprint(raw.map(({ stamp }) => stamp));
}
