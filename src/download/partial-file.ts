import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Response } from 'undici';
import { isRunning } from '../shared/processes.js';

/**
 * A download under way. Its folder outlives a failure or a kill, so that a later try can ask for the rest.
 * The folder is named after its process, so that no two write one file.
 */
export class PartialFile {
  readonly path: string;
  /** Holds the ETag or date of the file that the bytes are the start of. Without it they cannot be continued. */
  private readonly versionPath: string;

  private constructor(readonly folder: string) {
    this.path = join(folder, 'download');
    this.versionPath = join(folder, 'version');
  }

  /** Takes over what an ended process left of this file. */
  static async claim(parent: string, fileName: string): Promise<PartialFile> {
    const folder = join(parent, `${fileName}.${process.pid}.part`);
    await mkdir(parent, { recursive: true });
    for (const name of await readdir(parent)) {
      const [, file, pid] = /^(.+)\.(\d+)\.part$/.exec(name) ?? [];
      if (file !== fileName || isRunning(Number(pid))) continue;
      await rename(join(parent, name), folder).catch(() =>
        rm(join(parent, name), { recursive: true, force: true }),
      );
    }
    await mkdir(folder, { recursive: true });
    return new PartialFile(folder);
  }

  /** How much of it a request need not bring again. */
  async bytesKept(): Promise<number> {
    if (!(await this.version())) return 0;
    return (await stat(this.path).catch(() => undefined))?.size ?? 0;
  }

  /** With these a server sends the rest, or the whole file if that has changed. */
  async headers(): Promise<Record<string, string>> {
    const kept = await this.bytesKept();
    return kept > 0 ? { range: `bytes=${kept}-`, 'if-range': await this.version() } : {};
  }

  /** Writes the reply, after what is kept if it is the rest of that. */
  async save(
    response: Response,
    isResumable: boolean,
    onProgress: (bytes: number, total: number) => void,
  ): Promise<void> {
    const { status, headers, body } = response;
    let bytes = 0;
    let total = Number(headers.get('content-length'));
    if (status === 206) {
      const [, first, length] = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get('content-range') ?? '') ?? [];
      [bytes, total] = [await this.bytesKept(), Number(length)];
      // Some servers take no notice of If-Range.
      if (Number(first) !== bytes || versionOf(response) !== (await this.version())) {
        await this.discard();
        throw new Error('the server sent a part that does not fit what came before');
      }
    } else {
      await this.discard();
      if (isResumable) await writeFile(this.versionPath, versionOf(response));
    }
    async function* counted(): AsyncGenerator<Uint8Array> {
      for await (const chunk of body ?? []) {
        bytes += chunk.length;
        onProgress(bytes, total);
        yield chunk;
      }
    }
    await writeFile(this.path, counted(), { flag: 'a' });
    if (status === 206 && bytes !== total) throw new Error('the server sent only a part of the file');
  }

  async discard(): Promise<void> {
    for (const path of [this.versionPath, this.path]) await rm(path, { force: true });
  }

  /** Leaves the folder only if there is something to go on from. */
  async release(): Promise<void> {
    if ((await this.bytesKept()) === 0) await rm(this.folder, { recursive: true, force: true });
  }

  private version(): Promise<string> {
    return readFile(this.versionPath, 'utf8').catch(() => '');
  }
}

/** Empty if the reply cannot be continued: a range counts compressed bytes, and a weak ETag vouches for none. */
function versionOf({ headers }: Response): string {
  if (headers.has('content-encoding') || headers.get('accept-ranges') === 'none') return '';
  const tag = headers.get('etag') ?? headers.get('last-modified') ?? '';
  return tag.startsWith('W/') ? '' : tag;
}
