import type { Dataset } from '../../datasets/dataset.js';
import { writeIdOf } from '../../datasets/parts.js';
import { parsePartition, WHOLE_YEAR } from '../../schema/period.js';
import type { Source } from '../../store/manifest.js';

/** Parts that Spark or Arrow wrote together share no record, however alike their rows are. */
export function arePartsOfOneWrite(one: Source, other: Source): boolean {
  const id = writeIdOf(one.name);
  return id !== undefined && id === writeIdOf(other.name) && one.name !== other.name;
}

/** Both have the name that `airlake download` gives to all of a period, so the later shows which rows were withdrawn. */
export function isSameDownload({ publishers = [] }: Dataset, earlier: Source, later: Source): boolean {
  const steps = later.name.split(/[/:]/);
  if (earlier.name.split(/[/:]/).slice(-2).join() !== steps.slice(-2).join()) return false;
  const periods = later.pieces.map(({ partition }) => parsePartition(partition));
  return publishers.some(
    (publisher) =>
      'fileOf' in publisher &&
      periods.some((period) =>
        [period, { ...period, month: WHOLE_YEAR }].some((whole) =>
          steps.includes(publisher.fileOf(whole).fileName),
        ),
      ),
  );
}
