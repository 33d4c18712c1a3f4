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

/** Some reports have the same columns, and those of one may be among another's. */
function reportWith(names: string[]): string | undefined {
  const fitting = reportsMentioning(names).filter(({ columns }) => isCopyOf(Object.keys(columns), names));
  const exact = fitting.filter(({ columns }) => Object.keys(columns).length === names.length);
  return (exact.length > 0 ? exact : fitting).map(({ name }) => name).join(' or ') || undefined;
}

export const outputNamed: OutputNamer = (names) => {
  if (!names.every((name) => /^[a-z][a-z0-9_]*$/.test(name))) return {};
  return {
    report: reportWith(names),
    table: TABLES.find((table) =>
      isCopyOf(
        allColumns(table).map(({ name }) => name),
        names,
      ),
    )?.name,
  };
};
