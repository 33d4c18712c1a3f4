import type { Correction, Dataset } from '../../datasets/dataset.js';
import { MENDS } from '../../datasets/mends.js';
import { identifier, literal } from '../../shared/sql.js';

/** One projection: the columns that it replaces, and those it adds. */
export type Step = [replaced: [name: string, sql: string][], added: string[]];

interface Group {
  tests: string[];
  /** For each field, the corrections that change it and how. */
  changes: Map<string, { index: number; sql: string; onlyClears: boolean }[]>;
}

/** Whether correction N applied to a row. A number, because DuckDB tests one far quicker than a boolean. */
function isFixed(index: number): string {
  return `fix_${index} > 0`;
}

/** Each mend and correction, with SQL for whether it changed a cleaned row. */
export function changesOf({ corrections = [] }: Dataset): { name: string; when: string; isMend: boolean }[] {
  return [
    ...Object.keys(MENDS).map((name) => ({ name, when: `contains(mends, ${literal(name)})`, isMend: true })),
    ...corrections.map(({ name }, index) => ({ name, when: isFixed(index), isMend: false })),
  ];
}

/** Applies corrections in order. A step costs time on clean rows too, so corrections share theirs where they can. */
export function correctionSteps(corrections: Correction[]): Step[] {
  const groups: Group[] = [];
  for (const [index, { when, set, onlyClears = false }] of corrections.entries()) {
    const words: string[] = [when, ...Object.entries(set).flat()].join(' ').match(/\w+/g) ?? [];
    let group = groups.at(-1);
    const mustWait = words.some((word) =>
      group?.changes.get(word)?.some((other) => !(onlyClears && other.onlyClears)),
    );
    if (!group || mustWait) {
      group = { tests: [], changes: new Map() };
      groups.push(group);
    }
    group.tests.push(`case when ${when} then 1 else 0 end as fix_${index}`);
    for (const [name, sql] of Object.entries(set))
      group.changes.set(name, [...(group.changes.get(name) ?? []), { index, sql, onlyClears }]);
  }
  return groups.flatMap(stepsOf);
}

function stepsOf({ tests, changes }: Group, place: number): Step[] {
  const anyFix = `any_fix_${place}`;
  const fixes = new Set([...changes.values()].flat().map(({ index }) => `fix_${index}`));
  const changed = [...changes].map(([name, ways]): [string, string] => {
    const [first] = ways;
    const column = identifier(name);
    if (first && ways.length === 1) return [name, `if(${isFixed(first.index)}, ${first.sql}, ${column})`];
    const isCleared = ways.map(({ index, sql }) => `${isFixed(index)} and (${sql}) is null`).join(' or ');
    return [name, `if(${anyFix} > 0, if(${isCleared}, null, ${column}), ${column})`];
  });
  const isShared = [...changes.values()].some(({ length }) => length > 1);
  const sum: Step[] = isShared ? [[[], [`${[...fixes].join(' + ')} as ${anyFix}`]]] : [];
  return [[[], tests], ...sum, [changed, []]];
}
