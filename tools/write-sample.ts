import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { INVENTED_IDS_FILE, SAMPLE_FOLDER } from '../src/store/invented.js';
import { sampleFiles } from './sample/files.js';

// Lakes still hold the files of earlier samples, and those must stay marked as invented.
const inventedIds = new Set<string>(JSON.parse(readFileSync(INVENTED_IDS_FILE, 'utf8')));
rmSync(SAMPLE_FOLDER, { recursive: true, force: true });
mkdirSync(SAMPLE_FOLDER);
for (const [name, text] of Object.entries(sampleFiles())) {
  writeFileSync(join(SAMPLE_FOLDER, name), name.endsWith('.gz') ? gzipSync(text, { level: 9 }) : text);
  if (name.startsWith('invented'))
    inventedIds.add(createHash('sha256').update(text).digest('hex').slice(0, 16));
}
writeFileSync(INVENTED_IDS_FILE, `${JSON.stringify([...inventedIds], null, 2)}\n`);
