import { createHash } from 'node:crypto';

/** A short digest of any JSON value, to tell whether the inputs of some work have changed. */
export function fingerprint(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}
