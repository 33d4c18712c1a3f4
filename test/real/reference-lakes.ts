import { readFileSync } from 'node:fs';
import { EXPECTED_LAKES, REAL_DATA, realPath } from '../support/expected.js';

export const QUESTION_LAKES = REAL_DATA
  ? JSON.parse(readFileSync(realPath('expected-questions.json'), 'utf8'))
  : [];

const ALL = [...EXPECTED_LAKES, ...QUESTION_LAKES];

/** The cases of all reference files. Those with the same inputs share a lake, which is the slow part. */
export const REFERENCE_LAKES = [...new Set(ALL.map(({ inputs }) => inputs.join()))].map((inputs) => ({
  inputs: inputs.split(','),
  cases: ALL.filter((lake) => lake.inputs.join() === inputs).flatMap(({ cases }) => cases),
}));
