import { Refusal } from '../shared/errors.js';
import { contentOf, hashOf } from './content.js';
import { type FetchSettings, fetchFile } from './fetch-file.js';
import { PartialFile } from './partial-file.js';
import type { Download } from './publishers.js';

export interface DownloadRecord {
  /** When the publisher was last asked for it. */
  checkedAt: number;
  /** The hashes of the file that airlake left under this name, and of its content. */
  own?: { file: string; content: string };
}

/** Where downloads are kept, each with a record of it: a folder, or a part of raw/. */
export interface Shelf {
  /** Local room for downloads under way. */
  readonly workFolder: string;
  /** The name of each file, and when it was written. */
  list(): Promise<Map<string, number>>;
  /** A local path to read a file at, its own or `downloadTo`. Undefined if the name is free. */
  fetch(name: string, downloadTo: string): Promise<string | undefined>;
  moveIn(path: string, name: string): Promise<void>;
  recordOf(name: string): Promise<DownloadRecord | undefined>;
  record(name: string, record: DownloadRecord): Promise<void>;
}

/** `foreign`: another file has its name, and stays. */
export type Shelved = 'new' | 'revised' | 'unchanged' | 'foreign';

/** Fetches a file. It replaces only an earlier download that is as it was left, and only if the content differs. */
export async function shelve(download: Download, shelf: Shelf, settings: FetchSettings): Promise<Shelved> {
  const { fileName } = download;
  const partial = await PartialFile.claim(shelf.workFolder, fileName);
  try {
    const content = await fetchFile(download, partial, settings);
    const existing = await shelf.fetch(fileName, `${partial.path}.old`);
    let outcome: Shelved = 'new';
    let file = await hashOf(partial.path);
    const { own } = (await shelf.recordOf(fileName)) ?? {};
    if (existing !== undefined) {
      // What cannot be read, such as a folder, is not the download.
      const oldFile = await hashOf(existing).catch(() => undefined);
      const isOwn = oldFile !== undefined && oldFile === own?.file;
      const oldContent = isOwn
        ? own.content
        : oldFile &&
          (await contentOf(download, existing, partial.folder, settings.observer).catch(unlessRefused));
      // A file that was saved by hand or by an earlier release proves to be this download by its content.
      if (oldFile && oldContent === content) [outcome, file] = ['unchanged', oldFile];
      else outcome = isOwn ? 'revised' : 'foreign';
    }
    if (outcome === 'new' || outcome === 'revised') await shelf.moveIn(partial.path, fileName);
    await shelf.record(fileName, {
      checkedAt: Date.now(),
      own: outcome === 'foreign' ? own : { file, content },
    });
    await partial.discard();
    return outcome;
  } finally {
    await partial.release();
  }
}

function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Refusal)) throw error;
}
