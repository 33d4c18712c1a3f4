export interface StoredObject {
  key: string;
  bytes: number;
  modified: Date;
  /** Changes whenever the object is written. */
  version: string;
}

/** Thrown by a conditional write that finds another version in place. */
export class WriteConflict extends Error {}

/** Where a lake's files are: a folder or an S3 bucket. Keys use `/`, and an object appears whole or not at all. */
export interface Storage {
  /** A path or URI that the engine and the user can open. */
  locationOf(key: string): string;
  /** Everything below a prefix that ends in `/`. */
  list(prefix: string): Promise<StoredObject[]>;
  read(key: string): Promise<{ text: string; version: string } | undefined>;
  /** With `replaces`, writes only over that version; null means that nothing may be there yet. */
  write(key: string, text: string, replaces?: string | null): Promise<void>;
  /** Stores a local file, which is gone afterwards. */
  moveIn(path: string, key: string): Promise<void>;
  copy(from: string, to: string): Promise<void>;
  /** A local path to read the object at: its own, or `downloadTo`. */
  fetch(key: string, downloadTo: string): Promise<string>;
  delete(keys: string[]): Promise<void>;
}

export async function readJson<Content>(storage: Storage, key: string): Promise<Content | undefined> {
  const stored = await storage.read(key);
  return stored && (JSON.parse(stored.text) as Content);
}
