import { tableOf } from '../../datasets/dataset.js';
import { hasUtcTimes } from '../../datasets/utc-times.js';
import { type Timer, timerFor, zonesVersion } from '../../engines/time-zones.js';
import type { Workbench } from '../../engines/workbench.js';
import type { Tables } from '../../store/manifest.js';
import type { Storage } from '../../store/storage.js';
import type { Layout } from '../recognise/layout.js';
import type { TextFile } from '../recognise/text-file.js';
import { likelyYears } from './likely-years.js';

export interface Timing {
  timer: Timer;
  /** See `zonesVersion`. */
  zones: string;
}

/** Flights get their UTC times as they are read, if the lake has zones, which spares writing them a second time. */
export async function timingFor(
  { bench, file, layout }: { bench: Workbench; file: TextFile; layout: Layout },
  storage: Storage,
  tables: Tables = {},
): Promise<Timing | undefined> {
  const zones = zonesVersion(tables);
  if (zones === undefined || !hasUtcTimes(tableOf(layout.dataset))) return undefined;
  return { zones, timer: await timerFor(bench, { storage, tables }, await likelyYears(file, layout)) };
}
