import { TABLES } from '../curate/tables.js';
import type { OutputNamer } from '../ingest/own-outputs.js';
import { reportsMentioning } from '../reports/library.js';
import { allColumns } from '../schema/table.js';

/** A file saved by an earlier release lacks the columns that were added since. */
const LEAST_SHARE_OF_COLUMNS = 0.75;

function isCopyOf(columns: string[], names: string[]): boolean {
  return (
    names.length >= columns.length * LEAST_SHARE_OF_COLUMNS && names.every((name) => columns.includes(name))
  );
}

export const outputNamed: OutputNamer = (names) => {
  if (!names.every((name) => /^[a-z][a-z0-9_]*$/.test(name))) return {};
  const longest = names.toSorted((a, b) => b.length - a.length).slice(0, 1);
  return {
    report: reportsMentioning(longest).find(({ columns }) => isCopyOf(Object.keys(columns), names))?.name,
    table: TABLES.find((table) =>
      isCopyOf(
        allColumns(table).map(({ name }) => name),
        names,
      ),
    )?.name,
  };
};
