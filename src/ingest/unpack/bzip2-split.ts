/**
 * A bzip2 stream is a header, blocks that decode on their own, and an end marker with a checksum of the blocks'
 * checksums. Blocks start at any bit, so all positions here are in bits.
 */
const HEADER_BITS = 32;
const MARKER_BITS = 48;
const CHECKSUM_BITS = 32;
const TRAILER_BITS = MARKER_BITS + CHECKSUM_BITS;
const BLOCK_MARKER = 0x314159265359n;
const END_MARKER = 0x177245385090n;

/** With fewer, starting another decoder costs more than it saves. */
const FEWEST_BLOCKS_A_PART = 4;
/** Far more than a real file has, and few enough that a file of nothing but markers is given up quickly. */
const MOST_BLOCKS = 100_000;

/**
 * Cuts one stream into whole streams whose contents, one after the other, are its content.
 * Yields nothing for a short file, several streams in one file, or markers that do not add up to the checksum.
 */
export function* splitBzip2(packed: Buffer, mostParts: number): Generator<Buffer> {
  const starts = blockStarts(packed);
  const parts = Math.min(mostParts, Math.floor(starts.length / FEWEST_BLOCKS_A_PART));
  if (parts < 2 || starts[0] !== HEADER_BITS) return;
  const end = endOfBlocks(packed, checksumOf(packed, starts));
  if (end === undefined) return;

  const firstBlockOf = (part: number): number => Math.round((part * starts.length) / parts);
  for (let part = 0; part < parts; part++) {
    const [first, next] = [firstBlockOf(part), firstBlockOf(part + 1)];
    const checksum = checksumOf(packed, starts.slice(first, next));
    yield streamOf(packed, starts[first] ?? end, starts[next] ?? end, checksum);
  }
}

function blockStarts(packed: Buffer): number[] {
  const candidates: number[] = [];
  for (let shift = 0; shift < 8; shift++) {
    // However a marker is shifted, the five bytes after its first are all its own.
    const inner = bytesOf(BLOCK_MARKER >> BigInt(shift), 6).subarray(1);
    for (let at = packed.indexOf(inner, 1); at >= 0; at = packed.indexOf(inner, at + 1)) {
      if (candidates.push((at - 1) * 8 + shift) > MOST_BLOCKS) return [];
    }
  }
  return candidates.filter((at) => bitsAt(packed, at, MARKER_BITS) === BLOCK_MARKER).sort((a, b) => a - b);
}

function checksumOf(packed: Buffer, starts: number[]): bigint {
  const rotated = (sum: bigint): bigint => BigInt.asUintN(CHECKSUM_BITS, (sum << 1n) | (sum >> 31n));
  return starts.reduce((sum, at) => rotated(sum) ^ bitsAt(packed, at + MARKER_BITS, CHECKSUM_BITS), 0n);
}

function trailerOf(checksum: bigint): bigint {
  return (END_MARKER << BigInt(CHECKSUM_BITS)) | checksum;
}

function endOfBlocks(packed: Buffer, checksum: bigint): number | undefined {
  return Array.from({ length: 8 }, (_, padding) => packed.length * 8 - padding - TRAILER_BITS).find(
    (at) => at >= 0 && bitsAt(packed, at, TRAILER_BITS) === trailerOf(checksum),
  );
}

function streamOf(packed: Buffer, from: number, to: number, checksum: bigint): Buffer {
  const [offset, shift, oddBits] = [Math.floor(from / 8), from % 8, (to - from) % 8];
  const blocks = Buffer.allocUnsafe(Math.floor((to - from) / 8));
  for (let index = 0; index < blocks.length; index++) {
    blocks[index] =
      ((packed[offset + index] ?? 0) << shift) | ((packed[offset + index + 1] ?? 0) >> (8 - shift));
  }
  const tail = (bitsAt(packed, to - oddBits, oddBits) << BigInt(TRAILER_BITS)) | trailerOf(checksum);
  const tailBytes = Math.ceil((oddBits + TRAILER_BITS) / 8);
  const padded = tail << BigInt(tailBytes * 8 - oddBits - TRAILER_BITS);
  return Buffer.concat([packed.subarray(0, HEADER_BITS / 8), blocks, bytesOf(padded, tailBytes)]);
}

/** Bits past the end of the file read as zeros. */
function bitsAt(packed: Buffer, from: number, count: number): bigint {
  const [first, end] = [Math.floor(from / 8), Math.ceil((from + count) / 8)];
  let bits = 0n;
  for (let index = first; index < end; index++) bits = (bits << 8n) | BigInt(packed[index] ?? 0);
  return BigInt.asUintN(count, bits >> BigInt(end * 8 - from - count));
}

function bytesOf(value: bigint, length: number): Buffer {
  return Buffer.from(value.toString(16).padStart(length * 2, '0'), 'hex');
}
