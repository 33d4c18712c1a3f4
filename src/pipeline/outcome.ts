import type { Manifest, Source } from '../store/manifest.js';
import { type Arrival, accountFor, type RowAccount } from '../store/sources.js';

export interface IngestOutcome {
  loaded: { source: Source; rows: RowAccount }[];
  /** Content that the lake already had. */
  skipped: { name: string; sameAs: Source; rows: RowAccount }[];
  refused: { name: string; cause: string }[];
  /** Archive members that are not data. */
  passedOver: { archive: string; member: string }[];
  /** Files that need no loading, such as airlake's own results. */
  ignored: { name: string; reason: string }[];
  /** Earlier sources that lost rows to this ingest. */
  superseded: { source: Source; rows: number }[];
}

export function outcomeOf(
  before: Manifest,
  after: Manifest,
  arrivals: Pick<Arrival, 'name' | 'receipt'>[],
): IngestOutcome {
  const outcome: IngestOutcome = {
    loaded: [],
    skipped: [],
    refused: [],
    passedOver: [],
    ignored: [],
    superseded: [],
  };
  const earlier = new Map(before.sources.map((source) => [source.id, source]));
  const current = new Map(after.sources.map((source) => [source.id, source]));
  for (const { name: archive, receipt } of arrivals) {
    outcome.refused.push(...receipt.refusals);
    outcome.passedOver.push(...receipt.passedOver.map((member) => ({ archive, member })));
    if (receipt.ignored) outcome.ignored.push({ name: archive, reason: receipt.ignored });
    for (const { name, id } of receipt.members) {
      const source = current.get(id);
      if (!source) continue;
      const rows = accountFor(after, source);
      const isNew = JSON.stringify(source.pieces) !== JSON.stringify(earlier.get(id)?.pieces);
      if (isNew && !outcome.loaded.some((load) => load.source === source))
        outcome.loaded.push({ source, rows });
      else outcome.skipped.push({ name, sameAs: source, rows });
    }
  }
  for (const source of after.sources) {
    const old = earlier.get(source.id);
    const rows = old ? accountFor(after, source).superseded - accountFor(before, old).superseded : 0;
    if (rows > 0) outcome.superseded.push({ source, rows });
  }
  return outcome;
}
