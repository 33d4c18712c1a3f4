import { datasetNamed } from '../datasets/index.js';
import { partsOfLatest } from '../datasets/parts.js';
import { asksForAnotherReading } from '../datasets/read-options.js';
import { counted } from '../shared/text.js';
import {
  type Contents,
  type Doubt,
  type InputFile,
  inOrder,
  type Manifest,
  type Receipt,
  type Source,
} from '../store/manifest.js';
import { commit, type Writer } from './commit.js';
import { READERS } from './replay.js';

export interface Arrival
  extends Pick<InputFile, 'stamp' | 'name' | 'rawKey' | 'path' | 'bytes' | 'alsoInCopy'> {
  receipt: Receipt;
  /** Its place in the order of sources, if that is not simply last. */
  sequence?: number;
}

/** A look-up may lose this many rows whatever its size, and otherwise up to half. */
const ROWS_FREELY_LOST = 10;

/** The contents with these files added, in this order. Content that is already there keeps its place. */
export function withArrivals(contents: Contents, arrivals: Arrival[]): Contents {
  const sources = new Map(contents.sources.map((source) => [source.id, source]));
  const files = new Map(contents.files.map((file) => [file.stamp, file]));
  const taken = new Set(contents.sources.map(({ sequence }) => sequence));
  for (const { receipt, sequence: wanted, ...file } of arrivals) {
    const nextSequence = (): number => {
      let sequence = wanted ?? Math.max(0, ...taken) + 1;
      while (taken.has(sequence)) sequence++;
      taken.add(sequence);
      return sequence;
    };
    for (const { name, id, conversion } of receipt.members) {
      const earlier = sources.get(id);
      if (!conversion || (earlier && !asksForAnotherReading(earlier.options, conversion.options))) continue;
      const place = earlier ?? { name, sequence: nextSequence(), loadedAt: new Date().toISOString() };
      sources.set(id, {
        ...conversion,
        name: place.name,
        sequence: place.sequence,
        loadedAt: place.loadedAt,
      });
    }
    const { refusals, passedOver, ignored } = receipt;
    const seen = files.get(file.stamp);
    files.set(file.stamp, {
      ...seen,
      ...file,
      rawKey: file.rawKey ?? seen?.rawKey,
      // A second reading that is refused leaves the first in place.
      sourceIds: [...new Set([...(seen?.sourceIds ?? []), ...receipt.members.map(({ id }) => id)])],
      refusals,
      passedOver,
      ignored,
      readBy: READERS,
    });
  }
  return { sources: [...sources.values()], files: [...files.values()] };
}

/** The same files with one content refused. `isLoaded` says that the lake keeps an earlier reading of it. */
function withRefusal(arrivals: Arrival[], { sourceId, cause }: Doubt, isLoaded: boolean): Arrival[] {
  return arrivals.map((arrival) => {
    const { members, refusals } = arrival.receipt;
    const refused = members.filter(({ id, conversion }) => id === sourceId && (conversion || !isLoaded));
    const receipt = {
      ...arrival.receipt,
      members: members.filter((member) => !refused.includes(member)),
      refusals: [...refusals, ...refused.map(({ name }) => ({ name, cause }))],
    };
    return { ...arrival, receipt };
  });
}

function rowsIn(sources: Source[]): number {
  return sources.reduce(
    (sum, { rowsRead, rejected, duplicates }) => sum + rowsRead - rejected - duplicates,
    0,
  );
}

/** The newest look-up that would leave its table a fraction of what an earlier one made it. */
function shrinkingLookUp(before: Contents, arrivals: Arrival[], deleted: string[]): Doubt | undefined {
  const sources = inOrder(withArrivals(before, arrivals).sources).filter(({ id }) => !deleted.includes(id));
  for (const name of new Set(sources.map(({ dataset }) => dataset))) {
    const { addsUp, table } = datasetNamed(name);
    const all = addsUp ? [] : sources.filter(({ dataset }) => dataset === name);
    const latest = partsOfLatest(all);
    const isNew = latest.every(
      ({ id, options }) => options.overlap !== 'replace' && !before.sources.some((old) => old.id === id),
    );
    const earlier = all.filter((source) => !latest.includes(source));
    // Several new files in a row must not shrink it step by step.
    const [largest = []] = earlier
      .map((_, index) => earlier.slice(0, index + 1))
      .filter((start) => !before.sources.some(({ id }) => id === earlier[start.length]?.id))
      .map(partsOfLatest)
      .sort((a, b) => rowsIn(b) - rowsIn(a));
    const [rows, earlierRows] = [rowsIn(latest), rowsIn(largest)];
    if (!latest[0] || !isNew || rows * 2 >= earlierRows || earlierRows - rows <= ROWS_FREELY_LOST) continue;
    return {
      sourceId: latest[0].id,
      cause:
        `it would replace the ${counted(earlierRows, 'row')} of ${table} (from ${largest[0]?.name}) with ${counted(rows, 'row')}. ` +
        'If it is meant to be the whole table, ingest it with --overlap replace.',
    };
  }
  return undefined;
}

/**
 * Commits the files that have arrived, less any that would cost the lake rows or count some twice.
 * `contentsWith` gives what the lake then holds, and `deleted` has the ids of the sources that leave it meanwhile.
 * Returns the arrivals with those refusals in their receipts.
 */
export async function admit(
  writer: Writer,
  before: Manifest,
  arrived: Arrival[],
  contentsWith: (arrivals: Arrival[]) => Contents,
  deleted: string[] = [],
): Promise<{ after: Manifest; arrivals: Arrival[] }> {
  let arrivals = arrived;
  const refuse = (doubt: Doubt | undefined): boolean => {
    const isArriving = arrivals.some(({ receipt }) =>
      receipt.members.some(({ id, conversion }) => conversion && id === doubt?.sourceId),
    );
    if (doubt && isArriving)
      arrivals = withRefusal(
        arrivals,
        doubt,
        before.sources.some(({ id }) => id === doubt.sourceId),
      );
    return isArriving;
  };
  while (refuse(shrinkingLookUp(before, arrivals, deleted)));
  const after = await commit(writer, before, { contents: () => contentsWith(arrivals), reconsider: refuse });
  return { after, arrivals };
}
