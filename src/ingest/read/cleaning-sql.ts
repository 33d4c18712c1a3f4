import { MISSING } from '../../datasets/common.js';
import { type Field, isIntermediate, isReadFromFile } from '../../datasets/dataset.js';
import { identifier, literal, literals, type Replacement } from '../../shared/sql.js';
import { withCommas } from '../../shared/text.js';
import type { Layout } from '../recognise/layout.js';
import { addCorrections } from './correction-steps.js';
import { fieldsInFile, isInFile, labelOf } from './in-file.js';
import { Projections } from './projections.js';

/** Rows come to be cleaned in this form: text untouched, dates and timestamps typed, numbers and flags as doubles. */
export function typeAsRead(field: Field): 'varchar' | 'date' | 'timestamp' | 'double' {
  return field.type === 'varchar' || field.type === 'date' || field.type === 'timestamp'
    ? field.type
    : 'double';
}

export function missingSpellings(field: Field): string[] {
  return [...MISSING, ...(field.keepsNA ? [] : ['NA']), ...(field.missing ?? [])];
}

export function withoutMissing(field: Field, text: string): string {
  return `case when not list_contains([${literals(missingSpellings(field))}], ${text}) then ${text} end`;
}

/** Text as it is stored, before the spellings of missing are taken out. */
export function tidied(field: Field, text: string): string {
  let sql = `nfc_normalize(trim(${text}, ' \t\n\r\ufeff'))`;
  // DuckDB would make a join of a long `in`, and work it out for every row.
  if (field.upperCase) sql = `if(list_contains([${literals(MISSING)}], ${sql}), '', upper(${sql}))`;
  if (field.numeral)
    sql = `regexp_replace(${sql}, '^([0-9]{1,3})[,. ]([0-9]{3})$|^([0-9]+)[.,]0+$', '\\1\\2\\3')`;
  if (field.digits) {
    const padded = `'^0*([0-9]{${field.digits}})$'`;
    return `coalesce(nullif(regexp_extract(repeat('0', ${field.digits - 1}) || ${sql}, ${padded}, 1), ''), ${sql})`;
  }
  // Most values need nothing, and finding that out is several times cheaper.
  return `if(regexp_full_match(${text}, '[A-Z0-9]*'), ${text}, ${sql})`;
}

export function breaksFormat(field: Field, text: string): string | undefined {
  return field.format && `not regexp_full_match(${text}, ${literal(field.format.pattern)})`;
}

export interface Problem {
  when: string;
  /** SQL for the reason. */
  reason: string;
}

export interface Reader {
  /** A query with a column for each field in the file, typed by `typeAsRead`. */
  query: string;
  /** Applied in turn, they give the stored form of a text field. */
  textSteps: ((field: Field, text: string) => string)[];
  /** SQL for the rows whose text may need those steps, if not all do. */
  untidy?: string;
  /** SQL for the rows that a correction may apply to, if not all. */
  suspect?: string;
  /** Faults in one field that only this reader can see. `raw` is the value as read and `clean` as cleaned. */
  problems(field: Field, raw: string, clean: string): Problem[];
  /** SQL for the reason a field is at fault, given what is wrong with it. Without it, numbers are known to be in range. */
  blame?(field: Field, fault: string): string;
  /** SQL for whether a row's part of the file has a field, where parts can differ. */
  inFile?(name: string): string;
}

const LARGEST = { integer: 2 ** 31 - 1, bigint: 2 ** 53 - 1, double: 1e15 };

/** The least and the greatest that a number or a flag may be. */
export function boundsOf({ type, range }: Field): [min: number, max: number] {
  if (type !== 'integer' && type !== 'bigint' && type !== 'double') return [0, 1];
  return range ?? [-LARGEST[type] - 1, LARGEST[type]];
}

function numberFaults(field: Field, raw: string, clean: string): [when: string, fault: string][] {
  if (field.type === 'boolean') return [[`${raw} <> 0 and ${raw} <> 1`, 'is neither yes nor no']];
  if (typeAsRead(field) !== 'double') return [];
  const [min, max] = boundsOf(field);
  const bounds = field.range ? `is not between ${withCommas(min)} and ${withCommas(max)}` : 'is too large';
  const isOutside = (value: string): string => `${value} < ${min} or ${value} > ${max}`;
  if (field.type === 'double') return [[isOutside(raw), bounds]];
  // A plain cast would round 1.5 to 2 without a word. Integers compare several times faster than doubles.
  return [
    [isOutside(clean), bounds],
    [`${clean} <> ${raw}`, 'is not a whole number'],
    [`${clean} is null and ${raw} is not null`, bounds],
  ];
}

/**
 * The dataset's declaration as one query: correct, clean, check, compute. Besides the reader's own columns
 * it has one for each field, `<field>_raw` with its value before any correction,
 * `fixes` for the corrections that applied, and `fault`, the reason to reject the row.
 */
export function cleaningSql(layout: Layout, reader: Reader): string {
  const { dataset } = layout;
  const { blame } = reader;
  const has = (name: string): boolean => isInFile(layout, name);
  const read = dataset.fields.filter(isReadFromFile);
  const rawOf = ({ name }: Field): string => identifier(`${name}_raw`);
  const expanded = (sql: string): string =>
    sql.replace(/in_file\((\w+)\)/g, (_, name: string) => reader.inFile?.(name) ?? String(has(name)));
  const steps = new Projections(reader.query);

  // Numbers are checked as the file has them, so they are typed first and text is corrected before it is trimmed.
  const present = fieldsInFile(layout);
  const texts = present.filter(({ type }) => type === 'varchar');
  // Adding 0 makes -0 a plain 0. Parquet's writer would store all zeros near it with its sign.
  const typed = ({ name, type }: Field): string =>
    type === 'double'
      ? `${identifier(name)} + 0`
      : `${blame ? 'try_cast' : 'cast'}(${identifier(name)} as ${type})`;
  steps.add(
    present.filter((field) => typeAsRead(field) === 'double').map((field) => [field.name, typed(field)]),
    [
      ...read.flatMap(({ name, type }) => (has(name) ? [] : `cast(null as ${type}) as ${identifier(name)}`)),
      ...read
        .filter(({ name }) => blame || dataset.fields.some(({ compute }) => compute?.includes(`${name}_raw`)))
        .map(
          (field) =>
            `${has(field.name) ? identifier(field.name) : `cast(null as ${field.type})`} as ${rawOf(field)}`,
        ),
      '0 as fixes',
    ],
  );
  const problemsOf = (field: Field): Problem[] => [
    ...(field.type === 'varchar' ? [] : reader.problems(field, rawOf(field), identifier(field.name))),
    ...(blame
      ? numberFaults(field, rawOf(field), identifier(field.name)).map(([when, fault]) => ({
          when,
          reason: blame(field, fault),
        }))
      : []),
  ];
  const valueProblems = present.filter(({ lenient }) => !lenient).flatMap(problemsOf);
  const unreadable = read
    .filter(({ lenient }) => lenient)
    .map(
      (field) =>
        `${firstReason(has(field.name) ? problemsOf(field) : [])} is not null as ${field.name}_unreadable`,
    );
  const suspect = reader.suspect ? [`case when ${reader.suspect} then 1 else 0 end as suspect`] : [];
  steps.add([], [`${firstReason(valueProblems)} as value_fault`, ...unreadable, ...suspect]);

  const corrections = (dataset.corrections ?? []).map((correction) => ({
    ...correction,
    when: expanded(correction.when),
    set: Object.fromEntries(Object.entries(correction.set).map(([name, sql]) => [name, expanded(sql)])),
  }));
  addCorrections(steps, corrections, reader.suspect && 'suspect > 0');
  for (const clean of reader.textSteps) {
    const cleaned = texts.map((field): Replacement => [field.name, clean(field, identifier(field.name))]);
    if (reader.untidy) steps.replaceWhere(reader.untidy, cleaned);
    else steps.add(cleaned);
  }

  const rowProblems = [
    ...texts.flatMap((field) => reader.problems(field, rawOf(field), identifier(field.name))),
    ...(dataset.checks ?? []).map(({ failsWhen, reason }) => ({ when: failsWhen, reason: literal(reason) })),
  ];
  // A value that is out of range, such as month 13, would make these fail rather than give a reason.
  const ifValid = (sql: string): string =>
    valueProblems.length === 0 ? sql : `case when value_fault is null then ${sql} end`;
  const computed = ({ compute = '' }: Field): string => ifValid(expanded(compute));
  const asColumn = (field: Field): string => `${computed(field)} as ${field.name}`;
  steps.add([], dataset.fields.filter(isIntermediate).map(asColumn));
  const withCompute = dataset.fields.filter((field) => field.compute !== undefined && !isIntermediate(field));
  steps.add(
    withCompute.filter(isReadFromFile).map((field) => [field.name, computed(field)]),
    [
      ...withCompute.filter((field) => !isReadFromFile(field)).map(asColumn),
      `${ifValid(firstReason(rowProblems))} as row_fault`,
    ],
  );

  const gaps = dataset.fields
    .filter(({ required }) => required)
    .map(({ name }) => ({
      when: `${identifier(name)} is null`,
      reason: literal(`${labelOf(layout, name)} is missing`),
    }));
  steps.add([], [`coalesce(value_fault, row_fault, ${firstReason(gaps)}) as fault`]);
  return steps.sql;
}

function firstReason(problems: Problem[]): string {
  if (problems.length === 0) return 'cast(null as varchar)';
  return `case ${problems.map(({ when, reason }) => `when ${when} then ${reason}`).join(' ')} end`;
}
