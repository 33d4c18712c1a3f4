import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deleteIfInterrupted } from './interruption.js';

export interface TemporaryPath {
  path: string;
  /** Removes what is there. An interruption does so too. */
  discard(): Promise<void>;
}

export function temporaryPath(parent = tmpdir()): TemporaryPath {
  const path = join(parent, `airlake-${randomUUID()}`);
  const forget = deleteIfInterrupted(path);
  return { path, discard: () => rm(path, { recursive: true, force: true }).finally(forget) };
}

/** Gives `work` a new path inside `parent`, and removes what is there afterwards whatever happens. */
export async function withTemporaryPath<T>(parent: string, work: (path: string) => Promise<T>): Promise<T> {
  const { path, discard } = temporaryPath(parent);
  try {
    return await work(path);
  } finally {
    await discard();
  }
}

/** As `withTemporaryPath`, with an empty folder at that path. */
export async function withScratch<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  await mkdir(parent, { recursive: true });
  return withTemporaryPath(parent, async (folder) => {
    await mkdir(folder, { mode: 0o700 });
    return work(folder);
  });
}
