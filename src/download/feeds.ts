import type { Dataset } from '../datasets/dataset.js';
import { OFFERS } from '../datasets/index.js';
import type { FileEachPeriod } from '../datasets/publishers.js';
import { type Month, type Period, periodsBetween, WHOLE_YEAR } from '../schema/period.js';
import { currentMonth, type Download, downloadOf, periodsHolding } from './publishers.js';
import type { Shelf } from './shelf.js';

export interface FeedOffer {
  dataset: Dataset;
  publisher: FileEachPeriod;
}

/** What the scheduled run can keep up to date, by the name that `airlake download` takes. */
export const FEEDS: Record<Feed, FeedOffer> = Object.fromEntries(
  OFFERS.flatMap(({ dataset, publisher }) =>
    'feed' in publisher ? [[publisher.name, { dataset, publisher }]] : [],
  ),
);
export type Feed = string;

/** Nothing older is fetched unasked, so that a lake with a year of long ago does not get all the years since. */
const MONTHS_BACK = 12;
/** About how long after its end a period is released. */
const RELEASE_MONTHS = 3;
/** A period that is still not there after this long has been moved or renamed. */
const OVERDUE_MONTHS = 8;

export interface Wanted {
  download: Download;
  /** It is recent and later than all that is held, so the publisher may not have it yet. */
  mayBeUnpublished: boolean;
}

export interface FeedPlan {
  /** Oldest first. */
  missing: Wanted[];
  /** Files that were last checked while they could still be revised, the longest unchecked first. */
  revisable: { download: Download; checkedAt: number }[];
}

export interface PlanSettings {
  /** The periods that the lake has, from whatever files. */
  loaded?: Period[];
  /** The periods to keep up to date, in place of the recent ones. */
  asked?: Period[];
  now?: Date;
}

function indexOf({ year, month }: Month): number {
  return year * 12 + month - 1;
}

function spanOf(period: Period): { first: number; last: number } {
  if (period.month === WHOLE_YEAR) return { first: period.year * 12, last: period.year * 12 + 11 };
  return { first: indexOf(period), last: indexOf(period) + (period.grain === 'quarter' ? 2 : 0) };
}

function shareAMonth(a: Period, b: Period): boolean {
  return spanOf(a).first <= spanOf(b).last && spanOf(b).first <= spanOf(a).last;
}

function includes(outer: Period, inner: Period): boolean {
  return spanOf(outer).first <= spanOf(inner).first && spanOf(inner).last <= spanOf(outer).last;
}

/** What to fetch so that a shelf has the recent periods of a feed as they stand now. */
export async function planFeed(
  { dataset, publisher }: FeedOffer,
  shelf: Shelf,
  { loaded = [], asked, now = new Date() }: PlanSettings = {},
): Promise<FeedPlan> {
  const { covers, feed } = publisher;
  const today = indexOf(currentMonth(now));
  const months = periodsBetween(covers.first, covers.last ?? currentMonth(now));
  const downloadFor = (period: Period): Download => downloadOf(dataset, publisher.fileOf(period), period);
  const files = await shelf.list();
  const writtenAt = (period: Period): number | undefined => files.get(publisher.fileOf(period).fileName);
  const smallest = periodsHolding(publisher, months, false);
  // A year's file may end at any month. Once it is loaded, the lake says at which.
  const years = periodsHolding(publisher, months, true).filter(
    (year) =>
      !smallest.some((period) => includes(period, year)) &&
      !loaded.some((period) => shareAMonth(period, year)),
  );
  const shelved = [...smallest, ...years].filter((period) => writtenAt(period) !== undefined);
  const held = [...loaded, ...shelved];

  const earliest = Math.min(...held.map((period) => spanOf(period).first));
  const latest = Math.max(...held.map((period) => spanOf(period).last));
  const recent = smallest.filter((period) => {
    const { first, last } = spanOf(period);
    const isInRange = last < today && last >= today - MONTHS_BACK && (held.length === 0 || first > earliest);
    return isInRange && !held.some((other) => shareAMonth(other, period));
  });
  const missing = (asked?.filter((period) => !held.some((other) => includes(other, period))) ?? recent).map(
    (period) => ({
      download: downloadFor(period),
      mayBeUnpublished: spanOf(period).first > latest && spanOf(period).last >= today - OVERDUE_MONTHS,
    }),
  );

  const revisable: FeedPlan['revisable'] = [];
  for (const period of shelved.filter((one) => asked?.some((other) => shareAMonth(one, other)) ?? true)) {
    const download = downloadFor(period);
    const checkedAt = (await shelf.recordOf(download.fileName))?.checkedAt ?? writtenAt(period) ?? 0;
    const lastRevised = spanOf(period).last + RELEASE_MONTHS + (feed?.revisedForMonths ?? 0);
    if (indexOf(currentMonth(new Date(checkedAt))) <= lastRevised) revisable.push({ download, checkedAt });
  }
  return { missing, revisable: revisable.sort((a, b) => a.checkedAt - b.checkedAt) };
}
