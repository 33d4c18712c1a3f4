import type { Grain } from '../schema/period.js';
import { type ColumnType, partitionColumns, type Table } from '../schema/table.js';
import type { Publisher } from './publishers.js';
import type { Quality } from './quality-checks.js';

/** A value that is read from a file, worked out from other fields, or both. */
export interface Field {
  name: string;
  type: ColumnType;
  description: string;
  /**
   * Header names, best first; case and separators do not matter. The field's own name always counts.
   * A field with `compute` and no `headers` is never read from the file.
   */
  headers?: string[];
  /** A row without it is rejected. */
  required?: boolean;
  /** Stored in upper case. */
  upperCase?: boolean;
  /** `NA` is a real value here (Namibia, North American Airlines), not a spelling of missing. */
  keepsNA?: boolean;
  /** More spellings of missing, in this field only. */
  missing?: string[];
  /** Text that is often all digits, and so comes back from other tools as `1512.0` or `1,512`. */
  numeral?: boolean;
  /** A numeral that is never anything else, so that `1E3` is 1000 here and not a code. */
  isNumber?: boolean;
  /** A code that always has a letter. Digits alone are what a spreadsheet left of a code such as `1E2`. */
  hasLetter?: boolean;
  /** Codes of three characters with spaces between, which a spreadsheet may have joined into one number. */
  listsCodes?: boolean;
  /** A time of day as hhmm, or a length of time in minutes. Either may also come as `9:05`. */
  time?: 'clock' | 'minutes';
  /** The length of a numeral with leading zeros, which a spreadsheet may have lost. */
  digits?: number;
  /** A number that may be written with a dollar sign. */
  isMoney?: boolean;
  /** A number outside these bounds rejects the row. */
  range?: [min: number, max: number];
  /** Text that does not match rejects the row. */
  format?: { pattern: string; expected: string };
  /** SQL over the cleaned fields, which gives the stored value. `in_file(field)` says if the file has a field. */
  compute?: string;
  /** Read only to compute or check other fields. */
  transient?: boolean;
  /** The dataset's `revision` that added it. Files that were read before have no values until an upgrade. */
  since?: number;
  /** A value that cannot be read does not reject the row. `<name>_unreadable` lets a correction clear and count it. */
  lenient?: boolean;
  /** Its header may be one that an earlier field has taken. */
  sharesHeader?: boolean;
  /** It is another reading of the column that this earlier field has. */
  sameColumnAs?: string;
}

/** A known error in published files. Each is counted, and `airlake status` shows the counts. */
export interface Correction {
  name: string;
  description: string;
  /** SQL over the fields as read: text is not yet trimmed. In a look-up, `<field>_text` is any field's text. */
  when: string;
  set: Record<string, string>;
  /** It only makes values missing. Such corrections in a row all judge the same values, which is quicker. */
  onlyClears?: boolean;
  /** A note says so when a file is loaded, because values are lost or were damaged. */
  isTold?: boolean;
}

/**
 * The rows that no correction applies to, which spares testing most rows: their text is capitals and digits,
 * with no 0 before a number; each field here is missing or within its bounds; and their clocks have under 60 minutes.
 */
export interface Usual {
  bounds: Record<string, [min: number, max: number]>;
  /** SQL for the rows that a correction may apply to all the same. */
  unless: string;
}

/** A rule across fields. */
export interface Check {
  /** SQL over the cleaned fields. */
  failsWhen: string;
  reason: string;
}

/** A look-up table that is split off a dataset, so that its text is not repeated on every row. */
export interface Extract {
  table: Table;
  /** SQL over `rows`: one source's cleaned rows, transient fields included. */
  fromSource: string;
  /** SQL over `extracts`: the results for all sources, with each one's `sequence`. */
  combine: string;
}

/** How to tell whether rows of two files are the same record. */
export interface AddingUp {
  /** A column that alone names a record. Without it nothing does, so rows that differ are other records. */
  id?: string;
  /** Key columns that name a record when both files have them: one of each list. The first list says whose it is. */
  identity: string[][];
  /** The key columns that tell apart the records of one carrier, route and date. */
  details?: string[];
  /** Other columns in which two records usually differ, and which a revision leaves alone. */
  marks?: string[];
  /** Figures that can be summed, so that a row may be the total of several. */
  sums?: string[];
}

/** Values that a look-up supplies when a file has no columns for them. */
export interface Completion {
  /** Applies to files that lack any of these fields. */
  lacking: string[];
  lookUp: string;
  /** SQL for each column, over the row as `piece` and the look-up by its name. */
  set: Record<string, string>;
  /** What is assumed while the look-up is not loaded, of a file that has none of the fields in `unless`. */
  meanwhile?: { unless: string[]; assumed: string };
}

export interface Dataset {
  /** The value of `--dataset`. */
  name: string;
  title: string;
  /** The file to load, as a user would look for it. */
  file: string;
  credit: string;
  table: string;
  description: string;
  fields: Field[];
  /** What its rows are called in the site's headline figures, if they are among them. */
  headline?: string;
  /** The table is kept by `year` and this, which must both be fields. */
  period?: Grain;
  /** Its sources add up. Without this it is a look-up: one row a key, and the latest source is the table. */
  addsUp?: AddingUp;
  /** Raised when a file is read into other rows than before, so that `airlake upgrade` reads it again. */
  revision?: number;
  quality?: Quality;
  publishers?: Publisher[];
  key: string[];
  /** What a header must have: one of each list, where `a+b` means both fields. */
  needs: string[][];
  /** Headers that only its files have. A file with one is read as this, or told what it lacks for that. */
  ownHeaders?: string[];
  /** The fields of a file with no header, in order, for each width it has been published in. */
  positions?: string[][];
  /** What the fields of a file with no header look like. */
  shape?: Record<string, RegExp>;
  /**
   * Tells this dataset from others with the same header, given the fields found and their first values.
   * Returns why the file is something else, or undefined. `--dataset` skips it.
   */
  doubt?: (sample: ReadonlyMap<string, string[]>) => string | undefined;
  /**
   * Its times may be in any zone. The field is given that of `--time-zone`, or else the one that the pattern
   * captures in the header or a line above it.
   */
  zone?: { field: string; statedBy: RegExp };
  corrections?: Correction[];
  usual?: Usual;
  checks?: Check[];
  /** A check that SQL cannot make. Returns the reason to reject a row, or undefined. */
  inspect?: (field: (name: string) => string) => Promise<string | undefined>;
  extract?: Extract;
  completions?: Completion[];
  /** Code columns that may hold a BTS airport id in place of the code, each with its id column. */
  airportCodes?: Record<string, string>;
  /** The publisher never quotes fields, so a quotation mark is part of the text. */
  unquoted?: boolean;
  /** A line with only its first field is a row whose other values are missing. */
  keyOnlyRows?: boolean;
  /** Members of the publisher's archive that are not data for us. */
  companions?: RegExp;
}

export function isReadFromFile(field: Field): boolean {
  return field.compute === undefined || field.headers !== undefined;
}

/** It is computed before the others, once for all of them that name it. */
export function isIntermediate(field: Field): boolean {
  return field.transient === true && !isReadFromFile(field);
}

export function tableOf(dataset: Dataset): Table {
  const inPath = partitionColumns(dataset).map(({ name }) => name);
  return {
    name: dataset.table,
    description: dataset.description,
    period: dataset.period,
    columns: dataset.fields
      .filter((field) => !field.transient && !inPath.includes(field.name))
      .map(({ name, type, description }) => ({ name, type, description })),
  };
}
