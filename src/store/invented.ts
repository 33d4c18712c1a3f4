import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../shared/package-root.js';
import type { Manifest, Source } from './manifest.js';
import { accountFor } from './sources.js';

export const SAMPLE_FOLDER: string = join(PACKAGE_ROOT, 'sample');
/** The content ids of the sample's invented files, so that they are known under any name. */
export const INVENTED_IDS_FILE: string = join(SAMPLE_FOLDER, '.invented.json');

const INVENTED_IDS: string[] = existsSync(INVENTED_IDS_FILE)
  ? JSON.parse(readFileSync(INVENTED_IDS_FILE, 'utf8'))
  : [];

export function isInvented({ id }: Source): boolean {
  return INVENTED_IDS.includes(id);
}

/** A warning if any of these tables, or any at all, holds rows of the sample's invented files. */
export function inventedDataNote(manifest: Manifest, tables?: string[]): string[] {
  const isShown = (source: Source): boolean =>
    accountFor(manifest, source).stored > 0 &&
    source.pieces.some(({ table }) => tables?.includes(table) ?? true);
  return manifest.sources.filter(isInvented).some(isShown)
    ? [
        'Invented data: this includes the sample, whose airports are real but whose airlines, routes and traffic are made up.',
      ]
    : [];
}
