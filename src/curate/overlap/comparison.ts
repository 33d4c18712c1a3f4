import { type Dataset, type Field, isIntermediate, isReadFromFile, tableOf } from '../../datasets/dataset.js';
import { allColumns } from '../../schema/table.js';
import { wordsIn } from '../../shared/sql.js';

/** The columns for which some rows have values from a file. */
export type Known = ReadonlySet<string>;

/** How the rows of a later file are set against rows of the lake. Each list names columns. */
export interface Comparison {
  /** The key columns that both have. */
  key: string[];
  /** The key without its details: one carrier, route and date, as far as both say. */
  cell: string[];
  marks: string[];
  /** All columns that both have. */
  content: string[];
  sums: string[];
  onlyOld: string[];
  onlyNew: string[];
  /** The shared key names a record. */
  isIdentity: boolean;
  /** Only an id names a record, and one side lacks it. */
  lacksId: boolean;
  /** The shared key says whose a record is. */
  hasOwner: boolean;
  hasDetails: boolean;
  /** Which side has key columns that the other lacks. */
  hasFinerKey: { old: boolean; new: boolean };
  /** False if one has only airport codes and the other only ids. */
  canCompareAirports: boolean;
}

function mentionedIn({ compute = '' }: Field, dataset: Dataset): Field[] {
  const words = wordsIn(compute);
  return dataset.fields
    .filter(({ name }) => words.has(name))
    .flatMap((field) => (isIntermediate(field) ? [field, ...mentionedIn(field, dataset)] : field));
}

/** Columns that follow from other stored columns. They are worked out again for a row made of two. */
export function recomputedIn(dataset: Dataset): Field[] {
  return dataset.fields.filter(
    (field) =>
      !isReadFromFile(field) &&
      !field.transient &&
      !field.compute?.includes('in_file') &&
      mentionedIn(field, dataset).every(({ transient }) => !transient),
  );
}

/** The columns that a file with these fields says something about. */
export function columnsGivenBy(dataset: Dataset, inFile: string[]): string[] {
  const stored = allColumns(tableOf(dataset)).map(({ name }) => name);
  const recomputed = recomputedIn(dataset);
  // What is only inferred where a file lacks the column must not take the place of what another file states.
  const sourcesOf = (field: Field): Field[] =>
    field.compute?.includes(`in_file(${field.name})`) ? [field] : [field, ...mentionedIn(field, dataset)];
  return dataset.fields
    .filter((field) => stored.includes(field.name) && !recomputed.includes(field))
    .filter((field) => sourcesOf(field).some(({ name }) => inFile.includes(name)))
    .map(({ name }) => name);
}

export function compare(dataset: Dataset, old: Known, later: Known): Comparison {
  const { airportCodes = {}, period } = dataset;
  const { id, identity = [], details = [], marks = [], sums = [] } = dataset.addsUp ?? {};
  const isShared = (name: string | undefined): name is string =>
    name !== undefined && old.has(name) && later.has(name);
  const wholeKey = [...(period ? [period] : []), ...(isShared(id) ? [id] : dataset.key)];
  // Airports are compared by id where both have one, because an airport's code can change.
  const key = wholeKey.flatMap((name) => [airportCodes[name], name].find(isShared) ?? []);
  const canCompareAirports =
    isShared(id) || Object.entries(airportCodes).every((names) => names.some(isShared));
  const read = dataset.fields.filter(isReadFromFile).map(({ name }) => name);
  const figures = read.filter(
    (name) => isShared(name) && !Object.entries(airportCodes).flat().includes(name),
  );
  const onlyIn = (one: Known, other: Known): string[] =>
    read.filter((name) => one.has(name) && !other.has(name));
  const isFiner = (one: Known, other: Known): boolean =>
    onlyIn(one, other).some((name) => wholeKey.includes(name) && !(name in airportCodes));
  return {
    key,
    cell: key.filter((name) => !details.includes(name)),
    marks: marks.filter(isShared),
    content: [...new Set([...key, ...figures])],
    sums: sums.filter(isShared),
    onlyOld: onlyIn(old, later),
    onlyNew: onlyIn(later, old),
    isIdentity:
      (isShared(id) || identity.length > 0) &&
      canCompareAirports &&
      (!period || isShared(period)) &&
      identity.every((names) => names.some(isShared)),
    lacksId: id !== undefined && !isShared(id),
    hasOwner: identity[0]?.some(isShared) ?? false,
    hasDetails: details.some(isShared),
    hasFinerKey: { old: isFiner(old, later), new: isFiner(later, old) },
    canCompareAirports,
  };
}
