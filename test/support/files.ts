import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

const root = realpathSync(mkdtempSync(join(process.env.TEST_RUN_FOLDER ?? tmpdir(), 'airlake-test-')));
afterAll(() => rmSync(root, { recursive: true, force: true }));

export function newFolder() {
  return mkdtempSync(join(root, 'f'));
}

/** Writes a file in a folder of its own and returns its path. */
export function file(name: string, content: string | Buffer, folder = newFolder()) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export function fixture(name: string) {
  return readFileSync(join(__dirname, '../fixtures', name));
}

export function lines(...all: string[]) {
  return `${all.join('\n')}\n`;
}

export function zipOf(members: Record<string, string | Buffer>, options = {}) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(members)) zip.addBuffer(Buffer.from(content), name, options);
  zip.end();
  return buffer(zip.outputStream);
}

export function filesUnder(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name).slice(folder.length + 1))
    .sort();
}

/** Every file below a folder with its bytes, to show that nothing changed. */
export function contentsOf(folder: string) {
  return Object.fromEntries(
    filesUnder(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]),
  );
}
