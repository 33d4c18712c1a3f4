import type { Correction, Dataset } from '../../datasets/dataset.js';
import { MENDS } from '../../datasets/mends.js';
import { identifier, literal } from '../../shared/sql.js';
import type { Projections } from './projections.js';

/** A row's `fixes` has a bit for each correction that applied to it. */
function isFixed(index: number): string {
  return `fixes & ${2 ** index} > 0`;
}

/** Each mend and correction, with SQL for whether it changed a cleaned row. */
export function changesOf({ corrections = [] }: Dataset): { name: string; when: string }[] {
  return [
    ...Object.keys(MENDS).map((name) => ({ name, when: `contains(mends, ${literal(name)})` })),
    ...corrections.map(({ name }, index) => ({ name, when: isFixed(index) })),
  ];
}

type Numbered = Correction & { index: number };

/** Applies corrections in order, to the rows that are `suspect`. The rows must have `fixes`. */
export function addCorrections(steps: Projections, corrections: Correction[], suspect?: string): void {
  for (const group of groupsOf(corrections)) {
    const bits = group
      .map(({ when, index }) => `case when ${when} then ${2 ** index} else 0 end`)
      .join(' + ');
    steps.add([
      ['fixes', `fixes | ${suspect ? `case when ${suspect} then ${bits} else 0 end` : `(${bits})`}`],
    ]);
    const names = new Set(group.flatMap(({ set }) => Object.keys(set)));
    steps.replaceWhere(
      // Later corrections have the higher bits.
      `fixes >= ${2 ** (group[0]?.index ?? 0)}`,
      [...names].map((name) => [name, corrected(name, group)]),
    );
  }
}

/** A step costs time on clean rows too, so corrections share one where they can. */
function groupsOf(corrections: Correction[]): Numbered[][] {
  const groups: Numbered[][] = [];
  for (const [index, correction] of corrections.entries()) {
    const { when, set, onlyClears } = correction;
    const words: string[] = [when, ...Object.entries(set).flat()].join(' ').match(/\w+/g) ?? [];
    const group = groups.at(-1);
    const mustWait = group?.some(
      (earlier) =>
        !(onlyClears && earlier.onlyClears) && words.some((word) => Object.hasOwn(earlier.set, word)),
    );
    if (group && !mustWait) group.push({ ...correction, index });
    else groups.push([{ ...correction, index }]);
  }
  return groups;
}

/** Where several corrections of a group change one field, all of them only clear it. */
function corrected(name: string, group: Numbered[]): string {
  const ways = group.filter(({ set }) => Object.hasOwn(set, name));
  const branches = ways.map(({ index, set }) =>
    ways.length === 1
      ? `when ${isFixed(index)} then ${set[name]}`
      : `when ${isFixed(index)} and (${set[name]}) is null then null`,
  );
  return `case ${branches.join(' ')} else ${identifier(name)} end`;
}
