// Installs, builds and runs jest, and keeps all that they print: a failure that comes only now and then leaves no other trace.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, statfsSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = join('.cache', 'test-logs');
const log = join(FOLDER, `${new Date().toISOString().replaceAll(':', '-')}-${process.pid}.log`);

/** @type {(words: string[]) => Promise<number>} */
async function run(words) {
  appendFileSync(log, `$ node ${words.join(' ')}\n`);
  const child = spawn(process.execPath, words, { stdio: ['inherit', 'pipe', 'pipe'] });
  for (const name of /** @type {const} */ (['stdout', 'stderr'])) {
    child[name].on('data', (chunk) => appendFileSync(log, chunk)).pipe(process[name]);
  }
  const [code, signal] = await once(child, 'close');
  appendFileSync(log, `(ended with ${code ?? signal})\n`);
  return code ?? 1;
}

const IN_MEMORY = '/dev/shm';
const ROOM_NEEDED = 4e9;

/** The tests make thousands of small lakes, and each waits for the disk. The thorough run keeps to a real one. */
function mayKeepFilesInMemory() {
  const { npm_lifecycle_event: script, AIRLAKE_THOROUGH, TMPDIR } = process.env;
  if (script !== 'test' || AIRLAKE_THOROUGH || TMPDIR || !existsSync(IN_MEMORY)) return false;
  const { bavail, bsize } = statfsSync(IN_MEMORY);
  return bavail * bsize > ROOM_NEEDED;
}

if (mayKeepFilesInMemory()) process.env.TMPDIR = IN_MEMORY;
mkdirSync(FOLDER, { recursive: true });
const steps = [
  ['scripts/ensure-installed.mjs'],
  ['scripts/build.mjs'],
  ['node_modules/jest/bin/jest.js', ...process.argv.slice(2)],
];
for (const words of steps) {
  process.exitCode = await run(words);
  if (process.exitCode === 0) continue;
  console.error(`The log of this run is ${log}`);
  break;
}
