import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { INVENTED_IDS_FILE, SAMPLE_FOLDER } from '../src/store/invented.js';
import { sampleFiles } from './sample/files.js';

rmSync(SAMPLE_FOLDER, { recursive: true, force: true });
mkdirSync(SAMPLE_FOLDER);
const inventedIds: string[] = [];
for (const [name, text] of Object.entries(sampleFiles())) {
  writeFileSync(join(SAMPLE_FOLDER, name), name.endsWith('.gz') ? gzipSync(text, { level: 9 }) : text);
  if (name.startsWith('invented'))
    inventedIds.push(createHash('sha256').update(text).digest('hex').slice(0, 16));
}
writeFileSync(INVENTED_IDS_FILE, `${JSON.stringify(inventedIds, null, 2)}\n`);
