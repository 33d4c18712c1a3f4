import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { tablesNeeded } from '../../src/reports/availability.js';
import { findReport } from '../../src/reports/library.js';
import { REAL_DATA, realPath } from '../support/expected.js';

const MAIN = 'main';

const ALL = (REAL_DATA ? readdirSync(REAL_DATA) : [])
  .filter((name) => /^expected.*\.json$/.test(name))
  .sort()
  .flatMap((name) => JSON.parse(readFileSync(realPath(name), 'utf8')));

/** The main folder has a quarter of flights, which is slow to load, so cases on a part of it are run on all of it. */
function lakeOf({ inputs }): string {
  return inputs.every((input) => dirname(input) === MAIN) ? MAIN : inputs.join();
}

/** The cases of every expected*.json, by the lake that they share. The main one is first. */
export const REFERENCE_LAKES = [...new Set([MAIN, ...ALL.map(lakeOf)])].map((name) => ({
  inputs: name.split(','),
  cases: ALL.filter((lake) => lakeOf(lake) === name).flatMap(({ cases }) => cases),
}));

function tablesOf({ cases }): string[] {
  return cases.flatMap(({ report }) => tablesNeeded(findReport(report)));
}

/**
 * The same in as few lakes as can be, for a stack that holds one at a time: those whose reports need none of the
 * same tables are loaded together. Those of layouts/ are left out, as they try the reader and no other query.
 */
export function sharedLakes(): typeof REFERENCE_LAKES {
  const shared = [];
  for (const lake of REFERENCE_LAKES.filter(({ inputs }) => !inputs[0].startsWith('layouts/'))) {
    const tables = tablesOf(lake);
    const host = shared.find((other) => !tablesOf(other).some((table) => tables.includes(table)));
    if (host)
      Object.assign(host, {
        inputs: [...host.inputs, ...lake.inputs],
        cases: [...host.cases, ...lake.cases],
      });
    else shared.push({ ...lake });
  }
  return shared;
}
