import { cpSync, existsSync, mkdtempSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_FOLDER } from '../../src/store/invented.js';
import { newFolder } from './files.js';
import type { TestLake } from './lake.js';

/** The first test file of a run that needs this lake builds it, and the others copy it. */
async function fillOnce(lake: TestLake, name: string, build: () => Promise<void>) {
  const kept = join(process.env.TEST_RUN_FOLDER, name);
  if (existsSync(kept)) return cpSync(kept, lake.location, { recursive: true });
  await build();
  const copy = mkdtempSync(kept);
  cpSync(lake.location, copy, { recursive: true });
  try {
    renameSync(copy, kept);
  } catch (error) {
    // Another worker may have built it meanwhile.
    if (!existsSync(kept)) throw error;
  }
}

/** Fills an empty lake with the sample. */
export function loadSample(lake: TestLake) {
  return fillOnce(lake, 'sample', async () => {
    expect((await lake.ingest([SAMPLE_FOLDER])).refused).toEqual([]);
  });
}

/** As `loadSample`, with every report's result in the lake's cache. */
export function loadPublishedSample(lake: TestLake) {
  return fillOnce(lake, 'published-sample', async () => {
    await loadSample(lake);
    expect((await lake.publish(newFolder())).failed).toEqual([]);
  });
}
