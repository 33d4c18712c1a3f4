import type { Field } from '../../datasets/dataset.js';
import { listOf } from '../../shared/text.js';
import type { Candidate, Hints } from './layout.js';
import { lackingFields, unmetNeeds } from './named-columns.js';
import { whereToGet } from './other-product.js';
import { probableColumn } from './probable-header.js';

/** The only fields that a whole file is likely to share, each with what stands for its value in a command. */
const PLACEHOLDERS: Record<string, string> = { year: 'YYYY', quarter: 'Q', month: 'MM' };

export type Remedy = Required<Pick<Hints, 'columns' | 'values'>>;

function freeColumns({ layout, header = [] }: Candidate): number[] {
  const claimed = new Set([...layout.columns.values()].map(({ label }) => label));
  return [...header.keys()].filter((index) => {
    const label = header[index]?.trim() ?? '';
    return label !== '' && !claimed.has(label);
  });
}

/** The options that would give a file all that it lacks, if there are any that are likely to be true. */
export function remedyFor(candidate: Candidate): Remedy | undefined {
  const { layout, header = [], cells } = candidate;
  const { dataset, columns, values } = layout;
  const remedy: Remedy = { columns: {}, values: {} };
  let free = freeColumns(candidate);
  const placeOf = (name: string): number | undefined =>
    probableColumn(dataset.fields.find((field) => field.name === name) as Field, header, cells, free);
  for (const ways of lackingFields(dataset, (name) => columns.has(name) || Boolean(values?.has(name)))) {
    const hasColumn = (name: string): boolean => placeOf(name) !== undefined;
    const way =
      ways.find((names) => names.every(hasColumn)) ??
      ways.find((names) => names.every((name) => hasColumn(name) || name in PLACEHOLDERS));
    if (!way) return undefined;
    for (const name of way) {
      const place = placeOf(name);
      if (place === undefined) remedy.values[name] = PLACEHOLDERS[name] ?? '';
      else remedy.columns[name] = header[place]?.trim() ?? '';
      free = free.filter((index) => index !== place);
    }
  }
  return remedy;
}

function lacks({ layout: { dataset, columns, values } }: Candidate): string {
  return `as ${dataset.title} it lacks ${listOf(unmetNeeds(dataset, columns, values))}`;
}

/** Ends where the command is to follow. */
export function whyWithRemedy(candidate: Candidate, { columns, values }: Remedy): string {
  const guesses = Object.entries(columns).map(([name, label]) => `${name} is probably its column "${label}"`);
  const shared = Object.keys(values);
  const conditions = [
    guesses.length > 0 && 'that is so',
    shared.length > 0 &&
      `all its rows are of one ${listOf(shared)}, which you put in place of ${listOf(Object.values(values))}`,
  ].filter((condition) => condition !== false);
  const guess = guesses.length > 0 ? ` The field ${listOf(guesses)}.` : '';
  return `columns are missing: ${lacks(candidate)}.${guess} If ${conditions.join(' and ')}, this loads it:`;
}

/** `nearest` are equally near. */
export function whyWithoutRemedy(nearest: [Candidate, ...Candidate[]]): string {
  const [first] = nearest;
  const all = [...new Set(nearest.map(lacks))].slice(0, 2);
  const naming =
    freeColumns(first).length > 0
      ? ' If it has them under other headers, name each with --column FIELD=HEADER.'
      : '';
  const source = all.length === 1 ? whereToGet(first.layout.dataset) : '';
  return `columns are missing: ${all.join('; ')}.${naming} ${naming ? 'If not, d' : 'D'}ownload it again with those columns${source}.`;
}
