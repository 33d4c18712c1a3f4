import { allKeys, type Manifest } from '../store/manifest.js';
import type { Writer } from './commit.js';

export const PENDING = 'pending/';

/** Only names of the kinds that airlake makes are ever deleted, in case a user keeps files in the lake's folder. */
const OWN_FILES: [prefix: string, pattern: RegExp][] = [
  // Receipts go first, so that none is left naming files that are gone.
  [PENDING, /\/[0-9a-f]{16}\.json$/],
  ['converted/', /\/part-\d+\.parquet$/],
  ['rejected/', /\/[0-9a-f]{16}-[0-9a-f]{6}\.jsonl$/],
  ['curated/', /\/v\d+-[0-9a-f]{6}\/part-\d+\.parquet$/],
];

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
  for (const [prefix, pattern] of OWN_FILES) {
    const unused = (await storage.list(prefix))
      .map(({ key }) => key)
      .filter((key) => pattern.test(key) && !inUse.has(key));
    if (unused.length === 0) continue;
    await confirmLease();
    await storage.delete(unused);
  }
}
