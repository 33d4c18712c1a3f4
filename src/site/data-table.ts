import type { Row, Rows } from '../engines/engine.js';
import { fixedDecimals, isNumeric } from '../output/table.js';
import type { Value } from '../shared/sql.js';
import { counted, withCommas } from '../shared/text.js';
import { type Html, html } from './html.js';
import { headingOf } from './page-data.js';

const ROWS_SHOWN = 500;
/** A table this short is read at a glance. */
const ROWS_WITHOUT_FILTER = 12;
/** Longer text may wrap even in a wide table, or one name would push the figures out of sight. */
const LONG_TEXT = 32;
/** A state's outline is thousands of characters. */
const LONGEST_WKT = 60;
/** Numbers that name a thing and count nothing. */
const IDENTIFIER = /(_id|_number|_hhmm|^year|^line)$/;

export interface TableOptions {
  /** Of the whole result, if the rows are only its start. */
  rowCount?: number;
  /** Columns have their own names, and numbers all their digits and no commas. */
  isVerbatim?: boolean;
  /** Other words for some headings, by column. */
  headings?: Record<string, string>;
  /** What a cell holds, if more than its text. */
  cell?(text: string, column: string, row: Row): Html | string;
  /** For one page of many, which the script must not sort or filter: what a heading holds, and the order so far. */
  paged?(heading: string, column: string): { content: Html | string; order?: 'ascending' | 'descending' };
}

function cellText(value: Value, name: string, decimals: number | undefined): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'number' || IDENTIFIER.test(name)) return String(value ?? '');
  return withCommas(decimals ? value.toFixed(decimals) : Number(value.toFixed(4)));
}

function verbatimText(value: Value, name: string, decimals: number | undefined): string {
  const text = typeof value === 'number' && decimals ? value.toFixed(decimals) : String(value ?? '');
  return name === 'wkt' && text.length > LONGEST_WKT ? `${text.slice(0, LONGEST_WKT)}…` : text;
}

/** A table that the page's script makes sortable and filterable. Geometry is left to the downloads. */
export function dataTable({ columns, rows }: Rows, label: string, options: TableOptions = {}): Html {
  const { rowCount = rows.length, isVerbatim, headings = {}, cell, paged } = options;
  const shown = rows.slice(0, ROWS_SHOWN);
  const visible = columns
    .map((column, index) => ({
      ...column,
      index,
      style: isNumeric(column)
        ? html` class="n"`
        : /^(month|date|key)$/.test(column.name) && html` class="period"`,
      decimals: fixedDecimals(
        column,
        shown.map((row) => row[index] ?? null),
      ),
    }))
    .filter(({ name }) => isVerbatim || name !== 'wkt');
  const heads = visible.map(({ name, style }) => {
    const words = isVerbatim
      ? name
      : Object.hasOwn(headings, name)
        ? String(headings[name])
        : headingOf(name);
    const { content, order } = paged?.(words, name) ?? {
      content: html`<button type="button">${words}</button>`,
    };
    return html`<th scope="col"${style}${order && html` aria-sort="${order}"`}>${content}`;
  });
  const cellsOf = (row: Row): Html[] =>
    visible.map(({ name, index, style, decimals }) => {
      const text = (isVerbatim ? verbatimText : cellText)(row[index] ?? null, name, decimals);
      return html`<td${style || (text.length > LONG_TEXT && html` class="long"`)}>${cell?.(text, name, row) ?? text}`;
    });
  const summary =
    shown.length < rowCount
      ? `The first ${ROWS_SHOWN} of ${counted(rowCount, 'row')}; the downloads have all.`
      : counted(rowCount, 'row');
  return html`<div${!paged && html` data-table`}>
${!paged && shown.length > ROWS_WITHOUT_FILTER && html`<p class="tools"><label>Filter <input type="search"></label> <span aria-live="polite">${summary}</span></p>`}
<div class="scroll" tabindex="0" role="region" aria-label="${label}"><table>
<thead><tr>${heads}</thead>
<tbody>${shown.map((row) => html`<tr>${cellsOf(row)}\n`)}</tbody>
</table></div></div>`;
}
