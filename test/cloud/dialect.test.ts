import { asDocumented, documentedDifferences, FAILS, SWEEPS, TRINO_ANSWERS } from '../engines/answers.js';
import { TestLake } from '../support/lake.js';
import { onTrino } from './rig/clients.js';

async function answersTo(expressions: string[]) {
  return (await onTrino(`select ${expressions.join(', ')}`))?.[0] ?? expressions.map(() => FAILS);
}

test.each(TRINO_ANSWERS)('Trino gives the recorded answers: %s', async (_, cases) => {
  const working = cases.filter(([, answer]) => !answer?.fails);
  const failing = cases.filter((entry) => !working.includes(entry));
  // Those that work go in one query.
  for (const batch of [working, ...failing.map((entry) => [entry])]) {
    const answers = await answersTo(batch.map(([expression]) => expression));
    expect(batch.map(([expression], index) => [expression, answers[index]])).toEqual(batch);
  }
});

test("the manual's differences have Trino's answers", async () => {
  const differences = documentedDifferences();
  expect(differences.length).toBeGreaterThan(10);
  for (const { expression, athena } of differences)
    expect([expression, asDocumented((await answersTo([expression]))[0])]).toEqual([expression, athena]);
});

test.each(Object.entries(SWEEPS))('the engines agree on thousands of values: %s', async (_, sql) => {
  const { rows } = await new TestLake().sql(sql);
  expect(rows.length).toBeGreaterThan(2000);
  expect(rows.map(String)).toEqual((await onTrino(sql))?.map(String));
});
