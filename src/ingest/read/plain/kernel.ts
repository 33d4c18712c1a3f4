import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../../shared/package-root.js';
import type { Layout } from '../../recognise/layout.js';
import type { LineCursor } from '../../recognise/line-cursor.js';
import { NOT_PLAIN } from './cell-bits.js';
import type { Target } from './cell-writer.js';
import { RowBatch, type VectorType } from './row-batch.js';

const SPACE = 0x20;
const PAGE_BYTES = 1 << 16;
const MOST_DIGITS_ALONE = 9999;

/** Those of wasm/row-kernel.ts. */
type Exports = Record<'FREE' | 'MOST_STEPS' | 'TALLY' | 'TEXT' | 'TEXT_BYTES', { value: number }> & {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  setUp(width: number, delimiter: number, isSpaced: boolean): void;
  addStep(...settings: number[]): void;
  scanLine(line: number, row: number): number;
};

/** Node has it, but its types come only with a browser's. */
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

let compiled: object | undefined;

/** Scans a cursor's lines into a batch, in WebAssembly. */
export class Kernel {
  readonly batch: RowBatch;
  /** Of the last line: the bits of all its cells, how many are numbers, and how many have decimals. */
  readonly tally: Int32Array;
  private readonly exports: Exports;
  private readonly text: Uint8Array;
  private readonly textAt: number;
  private copiedAtRefill = -1;

  /** `write` is given the cells that the kernel does not know, by their places in the cursor's bytes. */
  constructor(
    private readonly cursor: LineCursor,
    { width, dialect: { delimiter, spaced } }: Layout,
    types: VectorType[],
    targets: Target[],
    write: (target: Target, start: number, end: number) => number,
  ) {
    compiled ??= new WebAssembly.Module(readFileSync(join(PACKAGE_ROOT, 'dist', 'row-kernel.wasm')));
    const writeCell = (step: number, start: number, end: number): number => {
      const target = targets[step] as Target;
      const first = start - this.textAt;
      const hasGap = spaced && target.slot.index > 0 && this.text[first] === SPACE;
      return write(target, hasGap ? first + 1 : first, end - this.textAt);
    };
    this.exports = new WebAssembly.Instance(compiled, { 'row-kernel': { writeCell } }).exports;
    const { memory, FREE, MOST_STEPS, TALLY, TEXT, TEXT_BYTES, setUp, addStep } = this.exports;
    memory.grow(Math.ceil((FREE.value + RowBatch.bytesFor(types)) / PAGE_BYTES));
    this.batch = new RowBatch(types, memory.buffer, FREE.value);
    this.tally = new Int32Array(memory.buffer, TALLY.value, 3);
    this.text = new Uint8Array(memory.buffer, TEXT.value, TEXT_BYTES.value);
    this.textAt = TEXT.value;

    if (targets.length > MOST_STEPS.value)
      throw new Error(`The kernel cannot read ${targets.length} fields.`);
    setUp(width, delimiter.charCodeAt(0), spaced);
    for (const { slot, column, type, takesDigits, usual } of targets) {
      const { values, bytesARow, validity } = this.batch.addressesOf(column);
      const bounds =
        takesDigits && type === 'integer'
          ? [Math.max(usual.min, -MOST_DIGITS_ALONE), Math.min(usual.max, MOST_DIGITS_ALONE)]
          : [1, 0];
      addStep(slot.index, values, bytesARow, validity, ...bounds, usual.lastTwoDigits);
    }
  }

  /** Makes the cursor's line the batch's unfinished row. Returns the place of its first control character, or NOT_PLAIN. */
  scanLine(): number {
    const { cursor, text, textAt } = this;
    if (this.copiedAtRefill !== cursor.refills) {
      // What does not fit is left to the other reader: the memory has a 0 after the text.
      text.set(cursor.lines().subarray(0, text.length));
      this.copiedAtRefill = cursor.refills;
    }
    if (cursor.position >= text.length) return NOT_PLAIN;
    const end = this.exports.scanLine(textAt + cursor.position, this.batch.size);
    return end === NOT_PLAIN || end - textAt >= text.length ? NOT_PLAIN : end - textAt;
  }
}
