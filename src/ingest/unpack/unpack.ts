import { createReadStream, createWriteStream } from 'node:fs';
import { rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { isDiskFull, messageOf, Refusal, systemCodeOf, UserError } from '../../shared/errors.js';
import { type FileKind, kindOf } from './file-kind.js';
import { LIMITS, requireFewMembers, UnpackAllowance } from './limits.js';
import type { WorkbookPart } from './workbook/index.js';
import { bytesOfEntry } from './zip-entry.js';

/** A plain file. It lasts until the next one is asked for, so a zip never takes more disk than one member. */
export interface Member {
  path: string;
  /** Its name inside the archives around it; empty for the file itself. A label, never used as a path. */
  innerName: string;
  /** It is a link in a tar archive, and so is empty. */
  isLink?: boolean;
}

export interface PlainMember extends Member {
  /** What the file around it may still unpack to. */
  allowance: UnpackAllowance;
}

/** Stored and deflated members are streamed. 7-Zip knows these: Deflate64, bzip2, LZMA, Zstandard, xz and PPMd. */
const ZIP_METHODS = { streamed: [0, 8], bySevenZip: [9, 12, 14, 93, 95, 98] };

function within({ innerName }: Member, name: string): string {
  return innerName ? `${innerName}:${name}` : name;
}

/** Takes the plain files out of archives and workbooks, one at a time. */
export class Unpacker {
  private filesMade = 0;
  private membersSeen = 0;

  private constructor(
    private readonly scratch: string,
    private readonly allowance: UnpackAllowance,
    private readonly onProgress: (fraction: number) => void,
  ) {}

  /** A damaged archive throws a `Refusal`, possibly after some members. */
  static async *members(
    path: string,
    scratch: string,
    onProgress: (fraction: number) => void,
  ): AsyncGenerator<PlainMember> {
    const unpacker = new Unpacker(scratch, new UnpackAllowance((await stat(path)).size), onProgress);
    try {
      yield* unpacker.open({ path, innerName: '' }, 0);
    } catch (error) {
      if (error instanceof UserError || systemCodeOf(error) || isDiskFull(error)) throw error;
      throw new Refusal(`the archive is damaged or cut off (${messageOf(error)}). Download it again.`);
    }
  }

  private async *open(file: Member, depth: number): AsyncGenerator<PlainMember> {
    const kind = await kindOf(file.path);
    if (kind === 'plain') {
      yield { ...file, allowance: this.allowance };
      return;
    }
    if (depth === LIMITS.archiveDepth) {
      throw new Refusal(
        `it has archives nested more than ${depth} deep. Unpack it and load the files inside.`,
      );
    }
    for await (const inner of this.contentsOf(file, kind)) {
      yield* this.open(inner, depth + 1);
      await rm(inner.path, { force: true });
    }
  }

  private async *contentsOf(file: Member, kind: Exclude<FileKind, 'plain'>): AsyncGenerator<Member> {
    if (kind === 'zip') return yield* this.unzip(file);
    if (kind === 'tar') return yield* this.untar(file, true);
    const inner = await this.decompress(file, kind);
    // A .tar.gz is one archive, and its bytes count once.
    if ((await kindOf(inner.path)) !== 'tar') return yield inner;
    yield* this.untar(inner, false);
    await rm(inner.path);
  }

  private async *untar(file: Member, isCounted: boolean): AsyncGenerator<Member> {
    const { entriesOfTar } = await import('./tar.js');
    for await (const { name, content } of entriesOfTar(file.path, () =>
      requireFewMembers(++this.membersSeen),
    )) {
      const path = this.newPath();
      if (content && isCounted) await this.save(content, path, () => undefined);
      else await writeFile(path, content ?? '');
      yield { path, innerName: within(file, name), isLink: content === undefined };
    }
  }

  private async decompress(file: Member, kind: 'gzip' | 'bzip2' | 'xz' | 'zstd'): Promise<Member> {
    const path = this.newPath();
    if (kind === 'bzip2') {
      await (await import('./bzip2.js')).bunzip2(file.path, path, this.allowance, this.onProgress);
    } else if (kind !== 'gzip') {
      await this.bySevenZip(kind, file.path, path);
    } else {
      const { size } = await stat(file.path);
      const packed = createReadStream(file.path, { highWaterMark: 1 << 20 });
      const unpacked = packed.pipe(createGunzip({ chunkSize: 1 << 20 }));
      packed.on('error', (error) => unpacked.destroy(error));
      await this.save(unpacked, path, () => this.onProgress(packed.bytesRead / size)).finally(() =>
        packed.destroy(),
      );
    }
    return { path, innerName: file.innerName };
  }

  private async *unzip(file: Member): AsyncGenerator<Member> {
    const yauzl = await import('yauzl');
    // Names are decoded here, because the library would refuse the whole archive for a name such as ../x.
    const zip = await yauzl.openPromise(file.path, { autoClose: false, decodeStrings: false });
    const nameOf = (entry: Entry): string =>
      yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
    try {
      this.membersSeen += zip.entryCount;
      requireFewMembers(this.membersSeen);
      const entries: Entry[] = [];
      for await (const entry of zip.eachEntry()) if (!nameOf(entry).endsWith('/')) entries.push(entry);
      const declaredBytes = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
      this.allowance.require(declaredBytes);

      if (entries.some((entry) => nameOf(entry) === 'xl/workbook.xml')) {
        const parts = entries.map((entry): [string, WorkbookPart] => [
          nameOf(entry),
          { bytes: entry.uncompressedSize, read: () => this.inflated(file, zip, entry, nameOf(entry)) },
        ]);
        const { sheetsAsCsv } = await import('./workbook/index.js');
        for await (const { name, path } of sheetsAsCsv(new Map(parts), () => this.newPath(), this.allowance))
          yield { path, innerName: within(file, name) };
        return;
      }
      for (const entry of entries) {
        if (entry.isEncrypted())
          throw new Refusal('the archive has a password. Unpack it and load the files inside.');
        const path = this.newPath();
        if (ZIP_METHODS.streamed.includes(entry.compressionMethod))
          await this.save(this.inflated(file, zip, entry, nameOf(entry)), path, () => undefined);
        else await this.unpackRare(zip, entry, path);
        yield { path, innerName: within(file, nameOf(entry)) };
      }
    } finally {
      zip.close();
    }
  }

  private async *inflated(
    { path }: Member,
    zip: ZipFile,
    entry: Entry,
    name: string,
  ): AsyncGenerator<Buffer> {
    let read = 0;
    for await (const chunk of bytesOfEntry(path, zip, entry, name)) {
      read += chunk.length;
      this.onProgress(read / entry.uncompressedSize);
      yield chunk;
    }
  }

  private async unpackRare(zip: ZipFile, entry: Entry, path: string): Promise<void> {
    if (!ZIP_METHODS.bySevenZip.includes(entry.compressionMethod))
      throw new Refusal(
        'the archive is packed by a method that airlake does not know. Unpack it and load the files inside.',
      );
    const lone = this.newPath();
    const content = await zip.openReadStreamPromise(entry, { decodeFileData: false });
    await (await import('./lone-zip.js')).writeLoneZip(entry, content, lone);
    await this.bySevenZip('zip', lone, path);
    await rm(lone);
  }

  private async bySevenZip(format: 'xz' | 'zstd' | 'zip', input: string, output: string): Promise<void> {
    await (await import('./seven-zip.js')).unpackOne(
      { format, input, output },
      this.allowance,
      this.onProgress,
    );
  }

  private async save(
    content: AsyncIterable<Buffer>,
    path: string,
    onChunk: (chunk: Buffer) => void,
  ): Promise<void> {
    const { allowance } = this;
    async function* counted(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) {
        allowance.spend(chunk.length);
        onChunk(chunk);
        yield chunk;
      }
    }
    await pipeline(content, counted, createWriteStream(path));
  }

  private newPath(): string {
    return join(this.scratch, `member-${++this.filesMade}`);
  }
}
