import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';

/** A short digest of any JSON value, to tell whether the inputs of some work have changed. */
export function fingerprint(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

/** A short digest of a file's bytes after each of the `prefixes`, from one reading. */
export async function digestsOfFile(path: string, prefixes: string[]): Promise<string[]> {
  const hashes = prefixes.map((prefix) => createHash('sha256').update(prefix));
  for await (const chunk of createReadStream(path)) for (const hash of hashes) hash.update(chunk);
  return hashes.map((hash) => hash.digest('hex').slice(0, 16));
}

export async function digestOfFile(path: string): Promise<string> {
  return (await digestsOfFile(path, [''])).join();
}
