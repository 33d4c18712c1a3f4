import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { HAZARD_BYTES, hasIntegerHazard } from './integer-hazards.js';

const CHUNK_BYTES = 1 << 22;
const COMMA = 0x2c;
const QUOTE = 0x22;
const UNDERSCORE = 0x5f;

export interface Survey {
  /** The identity of the content, whatever the file is called and however it was packed. */
  id: string;
  /** Commas outside quotes. */
  commas: number;
  underscores: number;
  hasIntegerHazard: boolean;
}

/** One pass over a file's bytes, for its hash and for the counts that the quick reader checks itself against. */
export async function survey(path: string, onProgress: (bytes: number) => void): Promise<Survey> {
  const hash = createHash('sha256');
  const counter = new CommaCounter();
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  const file = await open(path);
  let underscores = 0;
  let isHazardous = false;
  let lastBytes = Buffer.alloc(0);
  try {
    for (let done = 0; ; ) {
      const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES);
      if (bytesRead === 0) break;
      const chunk = buffer.subarray(0, bytesRead);
      hash.update(chunk);
      counter.add(chunk);
      for (let at = chunk.indexOf(UNDERSCORE); at >= 0; at = chunk.indexOf(UNDERSCORE, at + 1)) underscores++;
      const seam = Buffer.concat([lastBytes, chunk.subarray(0, HAZARD_BYTES)]);
      isHazardous ||= hasIntegerHazard(seam) || hasIntegerHazard(chunk);
      lastBytes = Buffer.from(chunk.subarray(-HAZARD_BYTES));
      done += bytesRead;
      onProgress(done);
    }
  } finally {
    await file.close();
  }
  return {
    id: hash.digest('hex').slice(0, 16),
    commas: counter.count,
    underscores,
    hasIntegerHazard: isHazardous,
  };
}

class CommaCounter {
  count = 0;
  private inQuotes = 0;

  add(chunk: Buffer): void {
    const isPlain = this.inQuotes === 0 && chunk.length % 4 === 0 && !chunk.includes(QUOTE);
    if (isPlain) this.addWords(new Int32Array(chunk.buffer, chunk.byteOffset, chunk.length / 4));
    else this.addBytes(chunk);
  }

  /** Four bytes a step: each comma becomes a zero byte, and the zero bytes are summed. */
  private addWords(words: Int32Array): void {
    const commas = Math.imul(COMMA, 0x01010101);
    let count = 0;
    for (let index = 0; index < words.length; index++) {
      const word = (words[index] as number) ^ commas;
      const zeros = ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word);
      count += Math.imul((zeros >>> 7) & 0x01010101, 0x01010101) >>> 24;
    }
    this.count += count;
  }

  private addBytes(chunk: Buffer): void {
    let { count, inQuotes } = this;
    for (let index = 0; index < chunk.length; index++) {
      const byte = chunk[index];
      inQuotes ^= Number(byte === QUOTE);
      count += Number(byte === COMMA) & ~inQuotes;
    }
    this.count = count;
    this.inQuotes = inQuotes;
  }
}
