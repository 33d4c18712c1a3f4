import type { Manifest } from '../store/manifest.js';
import type { Storage } from '../store/storage.js';
import type { Engine } from './engine.js';

/** One consistent state of a lake. */
export interface Snapshot {
  manifest: Manifest;
  engine: Engine;
  storage: Storage;
}
