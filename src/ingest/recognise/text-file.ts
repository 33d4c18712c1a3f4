import { setImmediate } from 'node:timers/promises';
import { firstBytes } from '../unpack/file-kind.js';
import { LIMITS } from '../unpack/limits.js';
import { LineCursor } from './line-cursor.js';

/** Between batches the process answers signals and renews its lease. */
export const LINES_A_BATCH = 2000;

async function markedEncoding(path: string): Promise<string | undefined> {
  const hex = (await firstBytes(path, 8)).toString('hex');
  if (hex.startsWith('efbbbf')) return 'utf-8';
  if (/^fffe|^((?!00)..00){4}/.test(hex)) return 'utf-16le';
  if (/^feff|^(00(?!00)..){4}/.test(hex)) return 'utf-16be';
  return undefined;
}

/** A file as lines of text, whatever its encoding and line ends. */
export class TextFile {
  private constructor(
    readonly path: string,
    readonly encoding: string,
  ) {}

  /** `encoding` applies only to a file that is not UTF-8 or UTF-16, so that it can serve a folder of mixed files. */
  static async open(path: string, encoding?: string): Promise<TextFile> {
    const marked = await markedEncoding(path);
    const file = new TextFile(path, marked ?? 'utf-8');
    if (marked !== undefined || encoding === undefined) return file;
    return (await file.hasStrayBytes()) ? new TextFile(path, encoding.toLowerCase()) : file;
  }

  async withCursor<T>(work: (cursor: LineCursor) => T | Promise<T>): Promise<T> {
    const cursor = new LineCursor(this.path, this.encoding);
    try {
      return await work(cursor);
    } finally {
      cursor.close();
    }
  }

  head(mostLines: number): Promise<string[]> {
    return this.withCursor((cursor) => {
      const head: string[] = [];
      while (head.length < mostLines && cursor.hasLine()) {
        head.push(...cursor.peek(1));
        cursor.skip(1);
        if (cursor.bytesRead > LIMITS.lineLength) break;
      }
      return head;
    });
  }

  private hasStrayBytes(): Promise<boolean> {
    return this.withCursor(async (cursor) => {
      while (cursor.hasLine() && cursor.firstStrayLine === undefined) {
        cursor.skip(LINES_A_BATCH);
        await setImmediate();
      }
      return cursor.firstStrayLine !== undefined;
    });
  }
}
