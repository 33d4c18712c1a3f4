import type { Found } from '../ingest/input-files.js';
import type { Manifest, Source } from '../store/manifest.js';
import { versionOf } from '../store/manifest.js';
import { accountFor, type RowAccount } from '../store/sources.js';
import type { Arrival } from './arrivals.js';
import type { Replayed } from './replay.js';
import { assumptionNotes, doubtNotes } from './warnings.js';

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
  /** What is assumed for want of a look-up, and overlaps among earlier sources that this change has left unclear. */
  warnings: string[];
}

/** `loaded` has the kept files that the lake did not list, and `refused` those that could not be read again. */
export interface UpgradeOutcome extends IngestOutcome {
  reread: { source: Source; rows: RowAccount }[];
  /** The tables that were built again. */
  rebuilt: string[];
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
    warnings: doubtNotes(after).filter((note) => !doubtNotes(before).includes(note)),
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
  outcome.warnings.push(
    ...assumptionNotes(
      after,
      outcome.loaded.map(({ source }) => source),
    ),
  );
  return outcome;
}

/** Adds the paths that were refused or passed over without being read. */
export function withUnread(outcome: IngestOutcome, { refused, ignored }: Found): IngestOutcome {
  return { ...outcome, refused: [...refused, ...outcome.refused], ignored: [...ignored, ...outcome.ignored] };
}

export function upgradeOutcomeOf(
  before: Manifest,
  after: Manifest,
  arrivals: Arrival[] = [],
  replays: Replayed[] = [],
): UpgradeOutcome {
  const outcome = outcomeOf(before, after, arrivals);
  const changed = after.sources.flatMap((source) => {
    const old = before.sources.find(({ sequence }) => sequence === source.sequence);
    return old && JSON.stringify(old) !== JSON.stringify(source) ? [source] : [];
  });
  const unread = [
    ...replays.flatMap(({ isAbsent, receipt }) => (isAbsent ? receipt.refusals : [])),
    ...changed.flatMap(({ name, keptAsItWas }) => (keptAsItWas ? [{ name, cause: keptAsItWas.cause }] : [])),
  ].map(({ name, cause }) => ({ name, cause: `${cause} Its rows stay as they were.` }));
  return {
    ...outcome,
    refused: [...unread, ...outcome.refused],
    reread: changed
      .filter(({ keptAsItWas }) => !keptAsItWas)
      .map((source) => ({ source, rows: accountFor(after, source) })),
    rebuilt: Object.keys(after.tables).filter(
      (table) => String(versionOf(after.tables, table)) !== String(versionOf(before.tables, table)),
    ),
  };
}
