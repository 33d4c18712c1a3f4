import { setTimeout as sleep } from 'node:timers/promises';
import { NotData } from '../ingest/recognise/recognise.js';
import { isDiskFull, messageOf, Refusal } from '../shared/errors.js';
import type { Observer } from '../shared/observer.js';
import { byteSize } from '../shared/text.js';
import { contentOf } from './content.js';
import type { PartialFile } from './partial-file.js';
import type { Download } from './publishers.js';
import { HttpFailure, WebSession, type WebSettings } from './web-session.js';

/** A server that asks for a longer wait is left until the next time. */
const LONGEST_PAUSE_MS = 10 * 60_000;
/** A try that adds to the file is not counted, up to this many. */
const MOST_RESUMPTIONS = 30;
const RANGE_NOT_SATISFIABLE = 416;
const UNKNOWN_ISSUER =
  /^(UNABLE_TO_VERIFY_LEAF_SIGNATURE|UNABLE_TO_GET_ISSUER_CERT(_LOCALLY)?|SELF_SIGNED_CERT_IN_CHAIN)$/;

export interface FetchSettings extends WebSettings {
  observer: Observer;
  attempts?: number;
  /** Doubled after each attempt. */
  firstPauseMs?: number;
  /** No attempt starts after this time. */
  lastStart?: number;
}

export class DownloadFailure extends Error {
  constructor(
    message: string,
    /**
     * `absent`: the server has no such file, or sent a page in its place, as for a month not yet published.
     * `server`: it should not be asked for another file now either.
     */
    readonly kind: 'absent' | 'server' | 'file',
  ) {
    super(message);
  }
}

/** Fills `partial` until it has proved to be the dataset, whole, and returns the identity of its content. */
export async function fetchFile(
  download: Download,
  partial: PartialFile,
  settings: FetchSettings,
): Promise<string> {
  const { observer, attempts = 3, firstPauseMs = 2000, lastStart = Number.POSITIVE_INFINITY } = settings;
  let furthest = await partial.bytesKept();
  for (let failures = 0, resumptions = 0; ; ) {
    const keptBefore = await partial.bytesKept();
    try {
      return await attempt(download, partial, settings);
    } catch (error) {
      if (isDiskFull(error)) throw error;
      if (settings.signal?.aborted) throw new DownloadFailure('the time for it ran out', 'server');
      if (hasUnknownIssuer(error)) throw new DownloadFailure(certificateAdvice(error), 'server');
      const http = error instanceof HttpFailure ? error : undefined;
      const isBadRange = http?.status === RANGE_NOT_SATISFIABLE && keptBefore > 0;
      if (isBadRange || error instanceof Refusal) await partial.discard();
      const kept = await partial.bytesKept();
      if (keptBefore === 0 || kept <= furthest || ++resumptions > MOST_RESUMPTIONS) failures++;
      furthest = Math.max(furthest, kept);

      const cause = causeOf(error);
      const asked = http?.retryAfterMs ?? 0;
      const pause = Math.max(asked, download.pauseMs ?? 0, firstPauseMs * 2 ** Math.max(0, failures - 1));
      const isFinal = failures >= attempts || (http?.isFinal && !isBadRange);
      if (isFinal || pause > LONGEST_PAUSE_MS || Date.now() + pause > lastStart) {
        if (asked > 0)
          throw new DownloadFailure(`${cause}, and asks for a wait of ${inWords(asked)}`, 'server');
        throw new DownloadFailure(
          cause,
          error instanceof NotData || http?.status === 404 ? 'absent' : 'file',
        );
      }
      const when = asked > 0 ? ` in ${inWords(pause)}, as it asks` : '';
      observer.note(`${download.fileName}: ${cause}. Trying again${when}.`);
      await sleep(pause);
    }
  }
}

async function attempt(download: Download, partial: PartialFile, settings: FetchSettings): Promise<string> {
  const { fileName, isResumable } = download;
  const { observer } = settings;
  // A new session each time, because the form's state is good for one post.
  const session = new WebSession(settings);
  try {
    observer.progress(`Asking for ${fileName}`);
    const response = await download.request(session, await partial.headers());
    await partial.save(response, isResumable, (bytes, total) =>
      observer.progress(
        `Downloading ${fileName}, ${byteSize(bytes)}`,
        total > 0 ? Math.min(1, bytes / total) : undefined,
      ),
    );
  } finally {
    await session.close();
  }
  return contentOf(download, partial.path, partial.folder, observer);
}

function causeOf(error: unknown): string {
  const { cause } = error as Error;
  if (error instanceof Refusal) return `the reply is not the file: ${error.message.split(/\.( |$)/)[0]}`;
  return cause === undefined ? messageOf(error) : `the connection failed (${messageOf(cause)})`;
}

function hasUnknownIssuer(error: unknown): boolean {
  return UNKNOWN_ISSUER.test((error as { cause?: { code?: string } }).cause?.code ?? '');
}

function certificateAdvice(error: unknown): string {
  return (
    `${causeOf(error)}. The server's certificate chain is incomplete, as that of BTS's TranStats has at times been, ` +
    'or a proxy signs it. Save the missing certificate as a PEM file, and name that file in NODE_EXTRA_CA_CERTS'
  );
}

function inWords(ms: number): string {
  return ms < 120_000 ? `${Math.ceil(ms / 1000)} s` : `${Math.ceil(ms / 60_000)} min`;
}
