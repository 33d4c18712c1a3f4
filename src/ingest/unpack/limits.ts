import { Refusal } from '../../shared/errors.js';
import { byteSize, withCommas } from '../../shared/text.js';

/** Set well above real files: a year of flights unpacks to 700 MB, at most 25 times its packed size. */
export const LIMITS = {
  unpackedBytes: 20e9,
  /** Past this size, an archive may grow only `expansion` times. */
  bytesAtAnyExpansion: 1e9,
  expansion: 100,
  /** A workbook's list of texts is read in memory; its sheets are not. */
  workbookTextBytes: 400e6,
  xmlDepth: 1000,
  archiveMembers: 2000,
  archiveDepth: 3,
  /** A detailed state boundary is one line. */
  lineLength: 32e6,
  rejectedPercent: 5,
  rejectedRowsAlwaysAllowed: 10,
};

/** The bytes that one file may still unpack to, over all its members and layers. */
export class UnpackAllowance {
  private readonly limit: number;
  private used = 0;

  constructor(packedBytes: number) {
    const byExpansion = Math.max(LIMITS.bytesAtAnyExpansion, packedBytes * LIMITS.expansion);
    this.limit = Math.min(LIMITS.unpackedBytes, byExpansion);
  }

  get remaining(): number {
    return this.limit - this.used;
  }

  require(bytes: number): void {
    if (bytes <= this.remaining) return;
    throw new Refusal(
      `it unpacks to more than ${byteSize(this.limit)}, the limit for an archive of its size. ` +
        'If it is real data, unpack it yourself and load the files inside.',
    );
  }

  spend(bytes: number): void {
    this.require(bytes);
    this.used += bytes;
  }
}

export function requireFewMembers(count: number): void {
  if (count <= LIMITS.archiveMembers) return;
  throw new Refusal(
    `it has at least ${withCommas(count)} members; the limit is ${withCommas(LIMITS.archiveMembers)}. ` +
      'Unpack it yourself and load the folder.',
  );
}
