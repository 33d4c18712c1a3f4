import { readFileSync } from 'node:fs';
import { scanOf, Workbench } from '../../src/engines/workbench.js';
import { judgeRows } from '../../src/ingest/read/judged-rows.js';
import { mayHavePlainRows } from '../../src/ingest/read/plain/plain-rows.js';
import { readFile } from '../../src/ingest/read/read-file.js';
import { recognise } from '../../src/ingest/recognise/recognise.js';
import { TextFile } from '../../src/ingest/recognise/text-file.js';
import { file, newFolder } from './files.js';

jest.mock('../../src/ingest/read/plain/plain-rows.js', () => {
  const actual = jest.requireActual('../../src/ingest/read/plain/plain-rows.js');
  return { ...actual, mayHavePlainRows: jest.fn(actual.mayHavePlainRows) };
});
jest.mock('../../src/ingest/read/judged-rows.js', () => ({
  judgeRows: jest.fn(jest.requireActual('../../src/ingest/read/judged-rows.js').judgeRows),
}));

/** All that a reading gives, and how many of its rows were parsed from their text by SQL. `select` is run on each partition. */
export async function read(content, options = {}, select = 't') {
  judgeRows.mockClear();
  const text = await TextFile.open(file('f.csv', content));
  const layout = await recognise(text, undefined, options);
  const outcome = await Workbench.use(newFolder(), async (bench) => {
    const job = { bench, file: text, layout, name: 'f.csv', options, onProgress() {} };
    const { pieces, rejectsPath, ...reading } = await readFile(job);
    const tables = {};
    for (const { table, partition, paths } of pieces) {
      const rows = await bench.rows(
        `select (${select})::varchar as row from (${scanOf(paths, table.columns)}) as t`,
      );
      tables[`${table.name}/${partition}`] = rows.map(({ row }) => row).sort();
    }
    return { ...reading, tables, rejects: rejectsPath && readFileSync(rejectsPath, 'utf8').split('\n') };
  }).catch((error) => ({ refusal: error.message }));
  return { outcome, judged: judgeRows.mock.calls[0]?.[1].count ?? 0 };
}

export async function readWithoutScanner(content, options, select?) {
  let outcome: unknown;
  await mayHavePlainRows.withImplementation(
    () => false,
    async () => {
      outcome = (await read(content, options, select)).outcome;
    },
  );
  return outcome;
}

export function randomFrom(seed) {
  let state = seed * 7919;
  const below = (count) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return { below, pick: (items) => items[below(items.length)] };
}
