import { allKeys, type Manifest } from '../store/manifest.js';
import { MADE_UP_KEYS } from '../store/own-keys.js';
import type { Writer } from './commit.js';

/** Deletes what the manifest does not name: old versions, removed sources and the leavings of a run that died. */
export async function sweep({ storage, graceMs, confirmLease }: Writer, manifest: Manifest): Promise<void> {
  const stillRead = Object.entries(manifest.retired).filter(
    ([, since]) => Date.now() - Date.parse(since) < graceMs,
  );
  const inUse = new Set([
    ...allKeys(manifest.tables),
    ...manifest.sources.flatMap(({ pieces, rejectsKey }) => [
      rejectsKey,
      ...pieces.flatMap(({ keys }) => keys),
    ]),
    ...stillRead.map(([key]) => key),
  ]);
  for (const [prefix, pattern] of MADE_UP_KEYS) {
    const unused = (await storage.list(prefix))
      .map(({ key }) => key)
      .filter((key) => pattern.test(key) && !inUse.has(key));
    if (unused.length === 0) continue;
    await confirmLease();
    await storage.delete(unused);
  }
}
