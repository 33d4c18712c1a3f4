import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { open, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { putInPlace } from '../../src/shared/files.js';
import { file, newFolder } from '../support/files.js';

test('an old file is swapped whole for the new, which keeps its permissions', async () => {
  const out = file('out.csv', 'old');
  chmodSync(out, 0o600);
  const reader = await open(out);
  await putInPlace(file('result', 'new'), out);
  expect(await reader.readFile('utf8').finally(() => reader.close())).toBe('old');
  expect([readFileSync(out, 'utf8'), statSync(out).mode & 0o777]).toEqual(['new', 0o600]);
  expect(readdirSync(dirname(out))).toEqual(['out.csv']);
});

test('a link stays a link, and a pipe a pipe', async () => {
  const [target, link, pipe] = [file('target', 'old'), join(newFolder(), 'link'), join(newFolder(), 'pipe')];
  symlinkSync(target, link);
  await putInPlace(file('result', 'new'), link);
  expect([lstatSync(link).isSymbolicLink(), readFileSync(target, 'utf8')]).toEqual([true, 'new']);

  execFileSync('mkfifo', [pipe]);
  const [read] = await Promise.all([readFile(pipe, 'utf8'), putInPlace(file('result', 'new'), pipe)]);
  expect([lstatSync(pipe).isFIFO(), read]).toEqual([true, 'new']);
});
