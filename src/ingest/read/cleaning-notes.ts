import type { Dataset } from '../../datasets/dataset.js';
import { MENDS } from '../../datasets/mends.js';
import type { Workbench } from '../../engines/workbench.js';
import { counted } from '../../shared/text.js';

/** What the user is told of the rows that were changed, given how many each mend and correction touched. */
export function correctionNotes(
  { corrections = [] }: Dataset,
  counts: Record<string, number>,
  examples: ReadonlyMap<string, string> = new Map(),
): string[] {
  const told = [
    ...Object.entries(MENDS),
    ...corrections
      .filter(({ isTold }) => isTold)
      .map(({ name, description }) => [name, description] as const),
  ];
  return told.flatMap(([name, description]) => {
    const rows = counts[name] ?? 0;
    const example = examples.has(name) ? ` (first ${examples.get(name)})` : '';
    const sentence = description.replace(/^./, (first) => first.toLowerCase()).replace(/\.$/, '');
    return rows > 0 ? [`in ${counted(rows, 'row')}${example}, ${sentence}`] : [];
  });
}

/** The findings that are told as a file is loaded. Its stored rows are the view `rows`. */
export async function findingNotes(bench: Workbench, { table, quality }: Dataset): Promise<string[]> {
  const notes = [];
  for (const { finding, advice, sql } of quality?.checks ?? []) {
    if (advice === undefined) continue;
    const found = await bench.rows<{ example: string; n: number }>(
      `with ${table} as (select * from rows) select * from (${sql}) order by n desc, example`,
    );
    const total = found.reduce((sum, { n }) => sum + Number(n), 0);
    if (total > 0) notes.push(`${finding}: ${total}, such as ${found[0]?.example}. ${advice}`);
  }
  return notes;
}
