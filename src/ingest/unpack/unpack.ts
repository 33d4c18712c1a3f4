import { createReadStream, createWriteStream } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { crc32, createGunzip } from 'node:zlib';
import type { Entry } from 'yauzl';
import { isDiskFull, messageOf, Refusal, systemCodeOf, UserError } from '../../shared/errors.js';
import { byteSize } from '../../shared/text.js';
import { kindOf } from './file-kind.js';
import { LIMITS, requireFewMembers, UnpackAllowance } from './limits.js';

/** A plain file. It lasts until the next one is asked for, so an archive never takes more disk than one member. */
export interface Member {
  path: string;
  /** Its name inside the archives around it; empty for the file itself. A label, never used as a path. */
  innerName: string;
}

/** Takes the plain files out of .gz, .bz2, .zip and .xlsx, one at a time. */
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
  ): AsyncGenerator<Member> {
    const unpacker = new Unpacker(scratch, new UnpackAllowance((await stat(path)).size), onProgress);
    try {
      yield* unpacker.open({ path, innerName: '' }, 0);
    } catch (error) {
      if (error instanceof UserError || systemCodeOf(error) || isDiskFull(error)) throw error;
      throw new Refusal(`the archive is damaged or cut off (${messageOf(error)}). Download it again.`);
    }
  }

  private async *open(file: Member, depth: number): AsyncGenerator<Member> {
    const kind = await kindOf(file.path);
    if (kind === 'text') {
      yield file;
      return;
    }
    if (depth === LIMITS.archiveDepth) {
      throw new Refusal(
        `it has archives nested more than ${depth} deep. Unpack it and load the files inside.`,
      );
    }
    const contents = kind === 'zip' ? this.unzip(file) : [await this.decompress(file, kind)];
    for await (const inner of contents) {
      yield* this.open(inner, depth + 1);
      await rm(inner.path, { force: true });
    }
  }

  private async decompress(file: Member, kind: 'gzip' | 'bzip2'): Promise<Member> {
    const path = this.newPath();
    if (kind === 'bzip2') {
      await (await import('./bzip2.js')).bunzip2(file.path, path, this.allowance, this.onProgress);
    } else {
      const { size } = await stat(file.path);
      const packed = createReadStream(file.path);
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
    const within = (name: string): string => (file.innerName ? `${file.innerName}:${name}` : name);
    try {
      this.membersSeen += zip.entryCount;
      requireFewMembers(this.membersSeen);
      const entries: Entry[] = [];
      for await (const entry of zip.eachEntry()) if (!nameOf(entry).endsWith('/')) entries.push(entry);
      const declaredBytes = entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
      this.allowance.require(declaredBytes);

      if (entries.some((entry) => nameOf(entry) === 'xl/workbook.xml')) {
        const sheets = await this.sheets(file.path, declaredBytes);
        yield* sheets.map(({ name, path }) => ({ path, innerName: within(name) }));
        return;
      }
      for (const entry of entries) {
        if (entry.isEncrypted())
          throw new Refusal('the archive has a password. Unpack it and load the files inside.');
        if (![0, 8].includes(entry.compressionMethod)) {
          throw new Refusal(
            'the archive is packed by a method other than deflate. Unpack it and load the files inside.',
          );
        }
        const path = this.newPath();
        let checksum = 0;
        let saved = 0;
        await this.save(await zip.openReadStreamPromise(entry), path, (chunk) => {
          checksum = crc32(chunk, checksum);
          saved += chunk.length;
          this.onProgress(saved / entry.uncompressedSize);
        });
        if (checksum !== entry.crc32) throw new Error(`wrong checksum in ${nameOf(entry)}`);
        yield { path, innerName: within(nameOf(entry)) };
      }
    } finally {
      zip.close();
    }
  }

  private async sheets(path: string, unpackedBytes: number): Promise<{ name: string; path: string }[]> {
    if (unpackedBytes > LIMITS.workbookBytes) {
      throw new Refusal(
        `the workbook unpacks to more than ${byteSize(LIMITS.workbookBytes)}. Save it as CSV.`,
      );
    }
    return (await import('./workbook.js')).sheetsAsCsv(path, () => this.newPath());
  }

  private async save(content: Readable, path: string, onChunk: (chunk: Buffer) => void): Promise<void> {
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
