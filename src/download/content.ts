import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { datasetNamed } from '../datasets/index.js';
import { NotData, recognise } from '../ingest/recognise/recognise.js';
import { TextFile } from '../ingest/recognise/text-file.js';
import { Unpacker } from '../ingest/unpack/unpack.js';
import { Refusal } from '../shared/errors.js';
import type { Observer } from '../shared/observer.js';
import { withScratch } from '../shared/scratch.js';
import type { Download } from './publishers.js';

const LONGEST_HEADER = 1 << 16;

export async function hashOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest('hex');
}

async function hasSecondLine(path: string): Promise<boolean> {
  return /[\r\n]\s*\S/.test((await buffer(createReadStream(path, { end: LONGEST_HEADER }))).toString());
}

/**
 * The identity of the dataset's tables inside a file, as BTS's zip differs with every request.
 * It unpacks all of it, as a cut-off archive shows only at its end, and refuses what is not the download.
 */
export function contentOf(
  { fileName, dataset, period }: Download,
  path: string,
  parent: string,
  observer: Observer,
): Promise<string> {
  return withScratch(parent, async (scratch) => {
    const hashes: string[] = [];
    let members = 0;
    let refusal = new Refusal(`it holds no ${datasetNamed(dataset).title}`);
    for await (const member of Unpacker.members(path, scratch, (fraction) =>
      observer.progress(`Checking ${fileName}`, fraction),
    )) {
      members++;
      try {
        if ((await recognise(await TextFile.open(member.path))).dataset.name !== dataset) continue;
        // Kept, it would stand for a period that is not out yet, or take the place of one that is.
        if (period && !(await hasSecondLine(member.path))) refusal = new NotData('it has no rows');
        else hashes.push(await hashOf(member.path));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (member.innerName === '') refusal = error;
      }
    }
    if (hashes.length === 0) throw refusal;
    // An archive to which someone has added a file is no longer the download.
    return `${hashes.sort().join()} of ${members}`;
  });
}
