import { rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { datasetNamed } from '../datasets/index.js';
import { NotData, recognise } from '../ingest/recognise/recognise.js';
import { TextFile } from '../ingest/recognise/text-file.js';
import { Unpacker } from '../ingest/unpack/unpack.js';
import { isDiskFull, messageOf, Refusal } from '../shared/errors.js';
import type { Observer } from '../shared/observer.js';
import { withScratch } from '../shared/scratch.js';
import { byteSize } from '../shared/text.js';
import type { Download } from './publishers.js';
import { HttpFailure, WebSession, type WebSettings } from './web-session.js';

export interface FetchSettings extends WebSettings {
  observer: Observer;
  attempts?: number;
  /** Doubled after each attempt. */
  firstPauseMs?: number;
}

export class DownloadFailure extends Error {
  constructor(
    message: string,
    /** The server has no such file, or sent a page in its place: how a month looks before it is published. */
    readonly isAbsent: boolean,
  ) {
    super(message);
  }
}

/** Fetches a file to `path`, where it appears only once it has proved to be the dataset, whole. */
export async function fetchFile(download: Download, path: string, settings: FetchSettings): Promise<void> {
  const { observer, attempts = 3, firstPauseMs = 2000 } = settings;
  for (let attempt = 1; ; attempt++) {
    // A new session each time, because the form's state is good for one post.
    const session = new WebSession(settings);
    try {
      // The folder is hidden, so that what a kill leaves behind is never ingested.
      return await withScratch(join(dirname(path), '.partial'), async (scratch) => {
        const partial = join(scratch, 'download');
        await save(download, session, partial, observer);
        await verify(download, partial, scratch, observer);
        await rename(partial, path);
      });
    } catch (error) {
      if (isDiskFull(error)) throw error;
      const cause = causeOf(error);
      if (attempt >= attempts || (error instanceof HttpFailure && error.isFinal)) {
        throw new DownloadFailure(
          cause,
          error instanceof NotData || (error instanceof HttpFailure && error.status === 404),
        );
      }
      observer.note(`${download.fileName}: ${cause}. Trying again.`);
      await sleep(firstPauseMs * 2 ** (attempt - 1));
    } finally {
      await session.close();
    }
  }
}

function causeOf(error: unknown): string {
  const { cause } = error as Error;
  if (error instanceof Refusal) return `the reply is not the file: ${error.message.split(/\.( |$)/)[0]}`;
  return cause === undefined ? messageOf(error) : `the connection failed (${messageOf(cause)})`;
}

async function save(
  { fileName, request }: Download,
  session: WebSession,
  path: string,
  observer: Observer,
): Promise<void> {
  observer.progress(`Asking for ${fileName}`);
  const response = await request(session);
  const total = Number(response.headers.get('content-length'));
  async function* counted(): AsyncGenerator<Uint8Array> {
    let bytes = 0;
    for await (const chunk of response.body ?? []) {
      bytes += chunk.length;
      observer.progress(
        `Downloading ${fileName}, ${byteSize(bytes)}`,
        total > 0 ? Math.min(1, bytes / total) : undefined,
      );
      yield chunk;
    }
  }
  await writeFile(path, counted());
}

/** Unpacks all of it, as a cut-off archive shows only at its end. */
async function verify(
  { fileName, dataset }: Download,
  path: string,
  scratch: string,
  observer: Observer,
): Promise<void> {
  let isFound = false;
  let refusal = new Refusal(`it holds no ${datasetNamed(dataset).title}`);
  for await (const member of Unpacker.members(path, scratch, (fraction) =>
    observer.progress(`Checking ${fileName}`, fraction),
  )) {
    try {
      const layout = await recognise(await TextFile.open(member.path));
      isFound ||= layout.dataset.name === dataset;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (member.innerName === '') refusal = error;
    }
  }
  if (!isFound) throw refusal;
}
