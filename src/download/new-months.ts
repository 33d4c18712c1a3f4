import type { Dataset } from '../datasets/dataset.js';
import { OFFERS } from '../datasets/index.js';
import type { FileEachPeriod } from '../datasets/publishers.js';
import { type Month, periodLabel, periodsBetween } from '../schema/period.js';
import { type Manifest, periodsIn } from '../store/manifest.js';
import { type Download, downloadOf } from './publishers.js';

/** What the scheduled run can keep up to date, by the name that `airlake download` takes. */
export const FEEDS: Record<Feed, { dataset: Dataset; publisher: FileEachPeriod }> = Object.fromEntries(
  OFFERS.flatMap(({ dataset, publisher }) =>
    'feed' in publisher ? [[publisher.name, { dataset, publisher }]] : [],
  ),
);
export type Feed = string;

/** The past twelve months that come after the latest one in the lake, oldest first. */
export function newMonths(feed: Feed, { tables }: Manifest, now: Month): Download[] {
  const offer = FEEDS[feed];
  if (!offer) throw new Error(`There is no feed ${feed}.`);
  const { dataset, publisher } = offer;
  const latest = periodsIn(tables, dataset.table).map(periodLabel).at(-1) ?? '';
  return periodsBetween({ ...now, year: now.year - 1 }, now)
    .slice(0, -1)
    .filter((month) => periodLabel(month) > latest)
    .map((month) => downloadOf(dataset, publisher.fileOf(month)));
}
