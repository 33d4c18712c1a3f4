import { zoneNamed } from '../../datasets/read-options.js';
import { Refusal } from '../../shared/errors.js';
import type { Layout } from './layout.js';
import type { TextFile } from './text-file.js';

/** The layout with the zone of the file's times as a supplied value: the user's, else the one that the file states. */
export async function withZone<Found extends Layout>(
  layout: Found,
  file: TextFile,
  given: string | undefined,
): Promise<Found> {
  const { zone } = layout.dataset;
  if (!zone) return layout;
  const lines = await file.head(layout.header?.line ?? 0);
  const stated = lines.flatMap((line) => zone.statedBy.exec(line)?.slice(1) ?? []).find(Boolean);
  const name = given ?? layout.values?.get(zone.field) ?? stated;
  // A column of that name would be the airport's zone, which need not be that of the times.
  const columns = new Map([...layout.columns].filter(([field]) => field !== zone.field));
  if (name === undefined) return { ...layout, columns };
  const known = zoneNamed(name);
  if (known === undefined)
    throw new Refusal(
      `its times are in the zone "${name}", which is not known. Pass --time-zone, as in --time-zone America/Chicago.`,
    );
  return { ...layout, columns, values: new Map([...(layout.values ?? []), [zone.field, known]]) };
}
