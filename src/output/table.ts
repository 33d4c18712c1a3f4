import { writeFile } from 'node:fs/promises';
import stringWidth from 'string-width';
import type { ResultColumn, Row, Rows } from '../engines/engine.js';
import type { Value } from '../shared/sql.js';
import { printable } from '../shared/text.js';
import { hasTwoDecimalsAtMost } from './decimals.js';
import type { Writer } from './writer.js';

const GAP = '  ';
/** A state's outline is thousands of characters. */
const LONGEST_WKT = 60;
/** A longer result is printed as one table after another, so that it need not fit in memory. */
const ROWS_A_TABLE = 50_000;

export function isNumeric({ type }: ResultColumn): boolean {
  return type === 'integer' || type === 'bigint' || type === 'double';
}

/** Two where a column has been rounded to two, so that its points line up; otherwise undefined. */
export function fixedDecimals(column: ResultColumn, values: Value[]): number | undefined {
  return column.type === 'double' && values.every(hasTwoDecimalsAtMost) ? 2 : undefined;
}

/** The library takes microseconds over each text, which is most of a long table's time. */
function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

function paddedColumn(column: ResultColumn, values: Value[]): { width: number; cells: string[] } {
  const decimals = fixedDecimals(column, values);
  const texts = values.map((value) => {
    const text =
      typeof value === 'number' && decimals ? value.toFixed(decimals) : printable(String(value ?? ''));
    return column.name === 'wkt' && text.length > LONGEST_WKT ? `${text.slice(0, LONGEST_WKT - 3)}...` : text;
  });
  const name = printable(column.name);
  const width = texts.reduce((widest, text) => Math.max(widest, widthOf(text)), widthOf(name));
  const cells = [name, '-'.repeat(width), ...texts].map((text) => {
    const padding = ' '.repeat(width - widthOf(text));
    return isNumeric(column) ? padding + text : text + padding;
  });
  return { width, cells };
}

/** Aligned text. Columns beyond `mostWidth` are left out, and named in `omitted`. */
export function renderTable(
  { columns, rows }: Rows,
  mostWidth = Infinity,
): { text: string; omitted: string[] } {
  const shown: string[][] = [];
  let used = -GAP.length;
  for (const [index, column] of columns.entries()) {
    const { width, cells } = paddedColumn(
      column,
      rows.map((row) => row[index] ?? null),
    );
    used += GAP.length + width;
    // A few columns that wrap say more than one that fits.
    if (used > mostWidth && shown.length >= 4) break;
    shown.push(cells);
  }
  const lines = Array.from({ length: rows.length + 2 }, (_, line) =>
    shown
      .map((cells) => cells[line])
      .join(GAP)
      .trimEnd(),
  );
  return { text: `${lines.join('\n')}\n`, omitted: columns.slice(shown.length).map(({ name }) => name) };
}

export const writeTable: Writer = async ({ columns, batches }, path, { terminalWidth, note }) => {
  let omitted: string[] = [];
  function textOf(rows: Row[]): string {
    const table = renderTable({ columns, rows }, terminalWidth);
    if (table.omitted.length > omitted.length) omitted = table.omitted;
    return table.text;
  }
  async function* tables(): AsyncGenerator<string> {
    let rows: Row[] = [];
    for await (const batch of batches) {
      if (rows.length >= ROWS_A_TABLE && batch.length > 0) {
        yield `${textOf(rows)}\n`;
        rows = [];
      }
      rows = rows.concat(batch);
    }
    yield textOf(rows);
  }
  await writeFile(path, tables());
  const names =
    omitted.length > 4
      ? `${omitted.slice(0, 3).join(', ')} and ${omitted.length - 3} more`
      : omitted.join(', ');
  if (names && names !== 'wkt')
    note?.(`Too wide for the terminal: ${names}. --format csv or --out FILE has every column.`);
};
