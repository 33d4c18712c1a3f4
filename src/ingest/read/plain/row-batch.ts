import { DATE, DOUBLE, type DuckDBDataChunk, type DuckDBType, INTEGER, VARCHAR } from '@duckdb/node-api';
import duckdb from '@duckdb/node-bindings';

/** The rows in one of DuckDB's vectors. */
export const BATCH_ROWS = 2048;
const VALIDITY_WORDS = BATCH_ROWS / 32;
/** The C API's `duckdb_string_t` is four words: the length, then the text itself if it fits in the other three. */
const TEXT_WORDS = 4;
const INLINE_BYTES = 12;
/** Columns a power of two apart would fight over the same lines of the processor's cache. */
const COLUMN_WORDS = BATCH_ROWS * TEXT_WORDS + 16;

export const VECTOR_TYPES = {
  integer: INTEGER,
  date: DATE,
  double: DOUBLE,
  varchar: VARCHAR,
} satisfies Record<string, DuckDBType>;
export type VectorType = keyof typeof VECTOR_TYPES;
const BYTES: Record<VectorType, number> = { integer: 4, date: 4, double: 8, varchar: 4 * TEXT_WORDS };

/** Text, ready to be put in a vector. */
export interface PackedText {
  length: number;
  first: number;
  second: number;
  third: number;
  /** The text, if it is too long for the words. */
  long: string | undefined;
}

export const NO_TEXT: PackedText = { length: 0, first: 0, second: 0, third: 0, long: undefined };
const packing = Buffer.alloc(INLINE_BYTES);

export function packed(text: string): PackedText {
  if (Buffer.byteLength(text) > INLINE_BYTES) return { length: 0, first: 0, second: 0, third: 0, long: text };
  return {
    length: packing.fill(0).write(text),
    first: packing.readInt32LE(0),
    second: packing.readInt32LE(4),
    third: packing.readInt32LE(8),
    long: undefined,
  };
}

/** Rows laid out as DuckDB's vectors are, so that a column is handed over with one copy. */
export class RowBatch {
  /** The rows that are complete, and so the place of the one being set. */
  size = 0;
  private readonly words: Int32Array;
  private readonly doubles: Float64Array;
  private readonly validity: Int32Array;
  /** The words that a row takes in each column. */
  private readonly widths: number[];
  private longTexts: { column: number; row: number; text: string }[] = [];

  static bytesFor(types: VectorType[]): number {
    return types.length * (COLUMN_WORDS + VALIDITY_WORDS) * 4;
  }

  constructor(
    readonly types: VectorType[],
    private readonly memory = new ArrayBuffer(RowBatch.bytesFor(types)),
    start = 0,
  ) {
    this.widths = types.map((type) => BYTES[type] >> 2);
    this.words = new Int32Array(memory, start, types.length * COLUMN_WORDS);
    this.doubles = new Float64Array(memory, start, this.words.length / 2);
    this.validity = new Int32Array(memory, start + this.words.byteLength, types.length * VALIDITY_WORDS).fill(
      -1,
    );
  }

  /** Where a column is in the memory. */
  addressesOf(column: number): { values: number; bytesARow: number; validity: number } {
    return {
      values: this.words.byteOffset + column * COLUMN_WORDS * 4,
      bytesARow: (this.widths[column] as number) * 4,
      validity: this.validity.byteOffset + column * VALIDITY_WORDS * 4,
    };
  }

  setInteger(column: number, value: number): void {
    this.words[column * COLUMN_WORDS + this.size] = value;
  }

  setDouble(column: number, value: number): void {
    this.doubles[column * (COLUMN_WORDS / 2) + this.size] = value;
  }

  setText(column: number, text: PackedText): void {
    const { words } = this;
    const at = column * COLUMN_WORDS + this.size * TEXT_WORDS;
    words[at] = text.length;
    words[at + 1] = text.first;
    words[at + 2] = text.second;
    words[at + 3] = text.third;
    if (text.long !== undefined) this.longTexts.push({ column, row: this.size, text: text.long });
  }

  setNull(column: number): void {
    const at = column * VALIDITY_WORDS + (this.size >> 5);
    this.validity[at] = (this.validity[at] as number) & ~(1 << this.size);
  }

  integerAt(column: number): number | undefined {
    const isValid = (this.validity[column * VALIDITY_WORDS + (this.size >> 5)] as number) & (1 << this.size);
    return isValid ? this.words[column * COLUMN_WORDS + this.size] : undefined;
  }

  /** Forgets what was set in the unfinished row. */
  dropRow(): void {
    for (let at = this.size >> 5; at < this.validity.length; at += VALIDITY_WORDS)
      this.validity[at] = (this.validity[at] as number) | (1 << this.size);
    while (this.longTexts.at(-1)?.row === this.size) this.longTexts.pop();
  }

  /** Takes the last row out, and adds it to a batch of the same types. */
  passLastRowTo(other: RowBatch): void {
    const { words, widths, validity, longTexts } = this;
    const row = --this.size;
    for (let column = 0; column < widths.length; column++) {
      const width = widths[column] as number;
      const from = column * COLUMN_WORDS + row * width;
      const to = column * COLUMN_WORDS + other.size * width;
      for (let word = 0; word < width; word++) other.words[to + word] = words[from + word] as number;
      if (((validity[column * VALIDITY_WORDS + (row >> 5)] as number) & (1 << row)) === 0)
        other.setNull(column);
    }
    for (let last = longTexts.at(-1); last?.row === row; last = longTexts.at(-1)) {
      other.longTexts.push({ ...last, row: other.size });
      longTexts.pop();
    }
    other.size++;
    this.dropRow();
  }

  /** Passes all rows to an empty batch of the same types. */
  passAllTo(other: RowBatch): void {
    for (const [column, width] of this.widths.entries()) {
      const start = column * COLUMN_WORDS;
      other.words.set(this.words.subarray(start, start + this.size * width), start);
    }
    other.validity.set(this.validity);
    other.longTexts = this.longTexts;
    other.size = this.size;
    this.clear();
  }

  /** Copies the rows into a chunk of the same types, and starts again. */
  moveTo({ chunk }: DuckDBDataChunk): void {
    const vectors = this.types.map((_, column) => {
      const { values, bytesARow, validity } = this.addressesOf(column);
      const vector = duckdb.data_chunk_get_vector(chunk, column);
      duckdb.copy_data_to_vector(vector, 0, this.memory, values, this.size * bytesARow);
      if (this.hasNulls(column)) {
        duckdb.vector_ensure_validity_writable(vector);
        duckdb.copy_data_to_vector_validity(vector, 0, this.memory, validity, VALIDITY_WORDS * 4);
      }
      return vector;
    });
    for (const { column, row, text } of this.longTexts)
      duckdb.vector_assign_string_element(vectors[column] as duckdb.Vector, row, text);
    duckdb.data_chunk_set_size(chunk, this.size);
    this.clear();
  }

  private clear(): void {
    this.size = 0;
    this.validity.fill(-1);
    this.longTexts = [];
  }

  private hasNulls(column: number): boolean {
    for (let word = 0; word < VALIDITY_WORDS; word++)
      if (this.validity[column * VALIDITY_WORDS + word] !== -1) return true;
    return false;
  }
}
