import { isReadFromFile } from '../../datasets/dataset.js';
import { Refusal } from '../../shared/errors.js';
import { didYouMean } from '../../shared/text.js';
import { type Candidate, type Hints, valuesAt } from './layout.js';
import { indexOfHeader, namedColumns } from './named-columns.js';

/** The `--column` options that apply to a file. One command may give several files the options of a few. */
export function columnsUsed({ layout, header = [] }: Candidate, hints: Hints): Record<string, string> {
  return Object.fromEntries(
    Object.entries(hints.columns ?? {}).filter(
      ([name, label]) => layout.columns.has(name) && indexOfHeader(header, label) >= 0,
    ),
  );
}

/** A `--column` with a slip in it must not pass for a file that lacks the column. */
export function refuseUnknownHeaders({ layout, header }: Candidate, hints: Hints): void {
  const { dataset, columns } = layout;
  for (const [name, label] of Object.entries(hints.columns ?? {})) {
    const isWanted = dataset.fields.some((field) => field.name === name && isReadFromFile(field));
    if (!header || !isWanted || columns.has(name)) continue;
    throw new Refusal(
      `it has no column "${label}", which --column names for ${name}.${didYouMean(label, header)}`,
    );
  }
}

/** Says what was supplied, and which options and columns were not taken. */
export function notesOn(candidate: Candidate, hints: Hints): string[] {
  const { layout, header = [], cells } = candidate;
  const { dataset, columns, values } = layout;
  const used = columnsUsed(candidate, hints);
  const whyUnused = (name: string): string =>
    columns.has(name)
      ? `${name} was read from its column ${columns.get(name)?.label}`
      : `${dataset.title} has no such field`;
  const unused = [
    ...Object.keys(hints.columns ?? {}).flatMap((name) =>
      name in used ? [] : `--column ${name} was not used: ${whyUnused(name)}`,
    ),
    ...Object.keys(hints.values ?? {}).flatMap((name) =>
      values?.has(name) ? [] : `--value ${name} was not used: ${whyUnused(name)}`,
    ),
  ];
  const labels = [...columns.values()].map(({ label }) => label);
  const misleading = [...namedColumns(dataset, header)]
    .filter(([name, { label }]) => !columns.has(name) && !labels.includes(label))
    .map(
      ([name, { label, index }]) =>
        `its column ${label}, with values such as "${valuesAt(cells, index)[0]?.slice(0, 40)}", was not taken for ${name}`,
    );
  return [...unused, ...misleading];
}
