import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import iconv from 'iconv-lite';
import { Refusal } from '../../shared/errors.js';
import { byteSize } from '../../shared/text.js';
import { LIMITS } from '../unpack/limits.js';

export const LF = 0x0a;
export const CR = 0x0d;
const BLOCK_BYTES = 1 << 18;
/** For the line end that a file's last line may lack. */
const SPARE_BYTES = 1;
const BYTE_ORDER_MARK = Buffer.from('\ufeff');

/** In bytes read as Latin-1: one well-formed UTF-8 sequence, or else one stray byte. */
const SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** A place in a text file of any encoding and line ends. It never waits, so that DuckDB can pull rows through it. */
export class LineCursor {
  /** UTF-8. From `position` on it holds whole lines, each with its line end, once `hasLine` has said so. */
  bytes = Buffer.allocUnsafeSlow(2 * BLOCK_BYTES);
  /** Counts the changes of `bytes`. */
  refills = 0;
  position = 0;
  /** That of the line at `position`, counted from 1 as an editor does. */
  line = 1;
  /** The first line found to hold bytes that are not UTF-8. Those are read as Windows-1252. */
  firstStrayLine: number | undefined;
  bytesRead = 0;
  private endOfLines = 0;
  private filled = 0;
  private isAtEnd = false;
  private decoder: ReturnType<typeof iconv.getDecoder> | undefined;
  /** Where some lines start in the file, for `seek`. */
  private readonly marks = [{ line: 1, offset: 0 }];
  private readonly descriptor: number;

  constructor(
    path: string,
    private readonly encoding: string,
  ) {
    this.startAt(1, 0);
    this.descriptor = openSync(path, 'r');
  }

  close(): void {
    closeSync(this.descriptor);
  }

  hasLine(): boolean {
    return this.position < this.endOfLines || this.readMoreLines();
  }

  /** The part of `bytes` that holds whole lines. */
  lines(): Buffer {
    return this.bytes.subarray(0, this.endOfLines);
  }

  /** The next lines, without their line ends; fewer at the end of the file. */
  peek(count: number): string[] {
    const lines: string[] = [];
    for (let ahead = 0; lines.length < count; ) {
      if (this.position + ahead === this.endOfLines && !this.readMoreLines()) break;
      const end = this.endOf(this.position + ahead);
      lines.push(this.text(this.position + ahead, end));
      ahead = this.after(end) - this.position;
    }
    return lines;
  }

  skip(count: number): void {
    for (let left = count; left > 0 && this.hasLine(); left--) this.passLineEnd(this.endOf(this.position));
  }

  /** Moves to the next line, given where the current one ends. */
  passLineEnd(end: number): void {
    this.position = this.after(end);
    this.line++;
  }

  /** Moves to a line that has been passed. */
  seek(line: number): void {
    const mark = this.marks[lastAtOrBefore(this.marks, line)];
    if (mark && (line < this.line || mark.line > this.line)) this.startAt(mark.line, mark.offset);
    this.skip(line - this.line);
  }

  text(start: number, end: number): string {
    const text = this.bytes.toString('utf8', start, end);
    if (this.firstStrayLine === undefined || !text.includes('\ufffd')) return text;
    return this.bytes.toString('latin1', start, end).replace(SEQUENCE_OR_STRAY, (found) => {
      const sequence = Buffer.from(found, 'latin1');
      return isUtf8(sequence) ? sequence.toString() : iconv.decode(sequence, 'windows-1252');
    });
  }

  private startAt(line: number, offset: number): void {
    this.decoder = this.encoding === 'utf-8' ? undefined : iconv.getDecoder(this.encoding);
    this.line = line;
    this.bytesRead = offset;
    this.position = 0;
    this.endOfLines = 0;
    this.filled = 0;
    this.isAtEnd = false;
  }

  private endOf(start: number): number {
    const { bytes } = this;
    let end = start;
    while (bytes[end] !== LF && bytes[end] !== CR) end++;
    return end;
  }

  private after(end: number): number {
    return end + (this.bytes[end] === CR && this.bytes[end + 1] === LF ? 2 : 1);
  }

  private readMoreLines(): boolean {
    if (this.isAtEnd) return false;
    this.refills++;
    if (!this.decoder && this.line > (this.marks.at(-1)?.line ?? 0))
      this.marks.push({ line: this.line, offset: this.bytesRead - this.filled + this.position });
    this.bytes.copyWithin(0, this.position, this.filled);
    this.filled -= this.position;
    this.endOfLines -= this.position;
    this.position = 0;

    const known = this.endOfLines;
    while (this.endOfLines === known && !this.isAtEnd) {
      if (this.filled - known > LIMITS.lineLength) {
        const line = this.firstLineThat((start) => start === known);
        throw new Refusal(
          `line ${line} is longer than ${byteSize(LIMITS.lineLength)}, so this is not a table.`,
        );
      }
      this.readBlock();
    }
    if (this.firstStrayLine === undefined && !isUtf8(this.bytes.subarray(known, this.endOfLines)))
      this.firstStrayLine = this.firstLineThat(
        (start) => !isUtf8(this.bytes.subarray(start, this.endOf(start))),
      );
    return this.endOfLines > known;
  }

  private firstLineThat(isWanted: (start: number) => boolean): number {
    let { line } = this;
    for (let start = this.position; !isWanted(start); start = this.after(this.endOf(start))) line++;
    return line;
  }

  private readBlock(): void {
    const isStart = this.bytesRead === 0;
    const before = this.filled;
    this.makeRoom(BLOCK_BYTES);
    const count = readSync(this.descriptor, this.bytes, before, BLOCK_BYTES, this.bytesRead);
    this.bytesRead += count;
    this.isAtEnd = count === 0;
    if (this.decoder) {
      const block = Buffer.from(this.bytes.subarray(before, before + count));
      const text = (this.isAtEnd ? this.decoder.end() : this.decoder.write(block)) ?? '';
      this.makeRoom(text.length * 3 + 1);
      this.filled += this.bytes.write(text, before);
    } else this.filled += count;
    if (isStart) this.dropByteOrderMarks();
    if (this.isAtEnd && this.filled > this.endOfLines) this.bytes[this.filled++] = LF;

    // A CR at the very end may be half of a CRLF, so it waits for the next block.
    let end = this.bytes[this.filled - 1] === CR ? this.filled - 1 : this.filled;
    const searched = Math.max(this.endOfLines, before - 1);
    while (end > searched && this.bytes[end - 1] !== LF && this.bytes[end - 1] !== CR) end--;
    if (end > searched) this.endOfLines = end;
  }

  private dropByteOrderMarks(): void {
    const { length } = BYTE_ORDER_MARK;
    let start = 0;
    while (
      start + length <= this.filled &&
      BYTE_ORDER_MARK.equals(this.bytes.subarray(start, start + length))
    )
      start += length;
    this.bytes.copyWithin(0, start, this.filled);
    this.filled -= start;
  }

  private makeRoom(count: number): void {
    if (this.filled + count + SPARE_BYTES <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.filled + count + SPARE_BYTES));
    this.bytes.copy(larger, 0, 0, this.filled);
    this.bytes = larger;
  }
}

function lastAtOrBefore(marks: { line: number }[], line: number): number {
  let [low, high] = [0, marks.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((marks[middle]?.line ?? 0) <= line) low = middle;
    else high = middle - 1;
  }
  return low;
}
