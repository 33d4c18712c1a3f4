import { fingerprint } from '../shared/fingerprint.js';
import type { Manifest } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';
import type { Engine } from './engine.js';

/** One consistent state of a lake. */
export interface Snapshot {
  manifest: Manifest;
  engine: Engine;
  storage: Storage;
}

/** Tells two states apart. The revision alone would not: a lake that is deleted and made again starts from 0. */
export function stateOf({ revision, tables }: Manifest): string {
  return `${revision}.${fingerprint(tables)}`;
}
