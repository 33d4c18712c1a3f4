import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { Refusal } from '../../shared/errors.js';
import { byteSize } from '../../shared/text.js';
import { firstBytes } from '../unpack/file-kind.js';
import { LIMITS } from '../unpack/limits.js';

/** In a file read as Latin-1: one well-formed UTF-8 sequence, or else one stray byte. */
const SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

async function markedEncoding(path: string): Promise<string | undefined> {
  const hex = (await firstBytes(path, 8)).toString('hex');
  if (hex.startsWith('efbbbf')) return 'utf-8';
  if (/^fffe|^((?!00)..00){4}/.test(hex)) return 'utf-16le';
  if (/^feff|^(00(?!00)..){4}/.test(hex)) return 'utf-16be';
  return undefined;
}

/** A file as lines of text, whatever its encoding and line ends. */
export class TextFile {
  /** The first line found to hold bytes that are not UTF-8. Those are read as Windows-1252. */
  firstStrayLine: number | undefined;
  bytesRead = 0;

  private constructor(
    readonly path: string,
    readonly encoding: string,
  ) {}

  /** `encoding` applies only to a file that is not UTF-8 or UTF-16, so that it can serve a folder of mixed files. */
  static async open(path: string, encoding?: string): Promise<TextFile> {
    const marked = await markedEncoding(path);
    const file = new TextFile(path, marked ?? 'utf-8');
    if (marked !== undefined || encoding === undefined) return file;
    for await (const { firstStray } of file.chunks()) {
      if (firstStray !== undefined) return new TextFile(path, encoding.toLowerCase());
    }
    return file;
  }

  /** Yields lines in batches, without their line ends. */
  async *lines(): AsyncGenerator<string[]> {
    let linesDone = 0;
    let unfinished = '';
    for await (const { text, firstStray } of this.chunks()) {
      if (firstStray !== undefined && this.firstStrayLine === undefined) {
        this.firstStrayLine = linesDone + (unfinished + text.slice(0, firstStray)).split(/\r\n|\n|\r/).length;
      }
      if (unfinished.length > LIMITS.lineLength) {
        throw new Refusal(
          `line ${linesDone + 1} is longer than ${byteSize(LIMITS.lineLength)}, so this is not a table.`,
        );
      }
      const isStart = linesDone === 0 && unfinished === '';
      unfinished += isStart ? text.replace(/^\ufeff+/, '') : text;
      if (!/[\r\n]/.test(text)) continue;
      // A CR at the very end may be half of a CRLF, so it waits for the next chunk.
      const lines = unfinished.includes('\r') ? unfinished.split(/\r\n|\n|\r(?!$)/) : unfinished.split('\n');
      unfinished = lines.pop() ?? '';
      linesDone += lines.length;
      yield lines;
    }
    if (unfinished !== '') yield unfinished.replace(/\r$/, '').split('\r');
  }

  async head(mostLines: number): Promise<string[]> {
    let head: string[] = [];
    for await (const lines of this.lines()) {
      head = head.concat(lines);
      if (head.length >= mostLines || this.bytesRead > LIMITS.lineLength) break;
    }
    return head.slice(0, mostLines);
  }

  private async *chunks(): AsyncGenerator<{ text: string; firstStray?: number }> {
    const decoder =
      this.encoding === 'utf-8' ? undefined : (await import('iconv-lite')).default.getDecoder(this.encoding);
    let held: Buffer = Buffer.alloc(0);
    this.bytesRead = 0;
    for await (const chunk of createReadStream(this.path, {
      highWaterMark: 1 << 18,
    }) as AsyncIterable<Buffer>) {
      this.bytesRead += chunk.length;
      if (decoder) {
        yield { text: decoder.write(chunk) };
        continue;
      }
      const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
      const end = endOfWholeCharacters(bytes);
      held = bytes.subarray(end);
      yield await decodeUtf8(bytes.subarray(0, end));
    }
    yield decoder ? { text: decoder.end() ?? '' } : await decodeUtf8(held);
  }
}

function endOfWholeCharacters(bytes: Buffer): number {
  for (let index = bytes.length - 1; index >= Math.max(0, bytes.length - 3); index--) {
    if ((bytes[index] ?? 0) >= 0xc0) return index;
  }
  return bytes.length;
}

async function decodeUtf8(bytes: Buffer): Promise<{ text: string; firstStray?: number }> {
  if (isUtf8(bytes)) return { text: bytes.toString() };
  const iconv = (await import('iconv-lite')).default;
  let firstStray: number | undefined;
  const text = bytes.toString('latin1').replace(SEQUENCE_OR_STRAY, (found, offset: number) => {
    const sequence = Buffer.from(found, 'latin1');
    if (isUtf8(sequence)) return sequence.toString();
    firstStray ??= bytes.toString('utf8', 0, offset).length;
    return iconv.decode(sequence, 'windows-1252');
  });
  return { text, firstStray };
}
