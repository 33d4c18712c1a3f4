import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compiled } from '../../src/shared/compiled.js';
import { CLI } from '../support/cli.js';
import { file } from '../support/files.js';

const BUNDLE = join(dirname(CLI), 'cli.js');

test("the build's bytecode is one that Node takes", () => {
  expect(compiled(BUNDLE).cachedDataRejected).toBe(false);
});

test('bytecode that does not fit is passed over, and the source runs', () => {
  const path = file('answer.js', 'exports.answer = 6 * 7; // no line end');
  writeFileSync(`${path}.bytecode`, readFileSync(`${BUNDLE}.bytecode`));
  const script = compiled(path);
  const exported = {};
  script.runInThisContext()(exported);
  expect([script.cachedDataRejected, exported]).toEqual([true, { answer: 42 }]);
});
