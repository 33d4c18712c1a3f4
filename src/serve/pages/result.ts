import type { Row, Rows } from '../../engines/engine.js';
import { shellWord } from '../../ingest/load-command.js';
import type { Format } from '../../output/formats.js';
import { isNumeric } from '../../output/table.js';
import { UsageError } from '../../shared/errors.js';
import type { Value } from '../../shared/sql.js';
import { counted, withCommas } from '../../shared/text.js';
import { dataTable, type TableOptions } from '../../site/data-table.js';
import { type Html, html } from '../../site/html.js';
import { headingOf } from '../../site/page-data.js';
import { addressOf, DOWNLOAD, PAGE, type Query, SORT } from '../addresses.js';
import { type Answer, isWhole, PAGE_ROWS } from '../answers.js';
import { cellLink, type Linking, routeLink } from '../links.js';

const DOWNLOADS: Record<Format, string> = {
  xlsx: 'Excel',
  csv: 'CSV',
  json: 'JSON',
  geojson: 'GeoJSON',
  parquet: 'Parquet',
  table: 'Text',
};

/** The page that shows a result, and its question. */
export interface Place {
  path: string;
  question: Query;
  page: number;
  /** A column, with a minus in front for the largest first. */
  sort?: string;
}

export function placeOf(path: string, question: Query, query: Query): Place {
  const page = query[PAGE] ?? '1';
  if (!/^[1-9]\d{0,8}$/.test(page))
    throw new UsageError(`${PAGE} takes a whole number from 1, not "${page}".`);
  return { path, question, page: Number(page), sort: query[SORT] };
}

/** Codes lead to their pages, and a row with both ends to its route. */
export function linkedCells({ columns }: Rows, linking: Linking): TableOptions['cell'] {
  const valueIn = (row: Row, column: string): Value | undefined =>
    row[columns.findIndex(({ name }) => name === column)];
  return (text, column, row) => {
    const link = cellLink(column, valueIn(row, column), linking);
    const origin = valueIn(row, 'origin');
    const route = column === 'dest' && routeLink({ origin, dest: valueIn(row, 'dest') }, linking);
    if (!link) return text;
    return html`<a href="${link}">${text}</a>${route && html`&nbsp;<a class="route" href="${route}" aria-label="Route ${String(origin)} to ${text}">route</a>`}`;
  };
}

/** `key` is headed by what it holds. */
export function headingsFor({ by }: Linking): Record<string, string> {
  return by === undefined || by === 'all' ? {} : { key: headingOf(by) };
}

function sorted({ columns, rows }: Rows, sort: string | undefined): Row[] {
  const index = columns.findIndex(({ name }) => name === sort?.replace(/^-/, ''));
  const column = columns[index];
  if (!column) return rows;
  const direction = sort?.startsWith('-') ? -1 : 1;
  const compare = (a: Value, b: Value): number =>
    isNumeric(column) ? Number(a) - Number(b) : String(a).localeCompare(String(b));
  return rows.toSorted((first, second) => {
    const [a = null, b = null] = [first[index], second[index]];
    return Number(a === null) - Number(b === null) || direction * compare(a, b);
  });
}

function pager(answer: Answer, { path, question, page, sort }: Place, shown: number): Html {
  const { total, skipped, rows } = answer;
  const first = (page - 1) * PAGE_ROWS;
  const link = (to: number, words: string): Html =>
    html`<a href="${addressOf(path, { ...question, [SORT]: sort, [PAGE]: to > 1 ? String(to) : undefined })}" data-live="${words}">${words}</a>`;
  const all = total === undefined ? `more than ${withCommas(skipped + rows.length)}` : withCommas(total);
  const where =
    shown > 0
      ? `Rows ${withCommas(first + 1)} to ${withCommas(first + shown)} of ${all}`
      : `There is no page ${page}: the result has ${counted(total ?? 0, 'row')}`;
  const hasMore = total === undefined || first + shown < total;
  return html`<nav class="pager" aria-label="Pages"><span>${where}</span>
${page > 2 && link(1, 'First')}${page > 1 && shown > 0 && link(page - 1, 'Previous')}${hasMore && link(page + 1, 'Next')}${hasMore && isWhole(answer) && link(Math.ceil(rows.length / PAGE_ROWS), 'Last')}</nav>`;
}

/** One page of the rows. A heading sorts them all, so only a result that is all at hand can be sorted. */
export function resultTable(
  answer: Answer,
  label: string,
  place: Place,
  options: TableOptions,
): Html | false {
  if (answer.total === 0) return false;
  const { path, question, page, sort } = place;
  if (isWhole(answer) && answer.rows.length <= PAGE_ROWS && page === 1)
    return dataTable(answer, label, options);
  const start = (page - 1) * PAGE_ROWS - answer.skipped;
  const rows = (isWhole(answer) ? sorted(answer, sort) : answer.rows).slice(start, start + PAGE_ROWS);
  const paged: TableOptions['paged'] = (heading, name) => {
    if (!isWhole(answer)) return { content: heading };
    const order = sort === name ? 'ascending' : sort === `-${name}` ? 'descending' : undefined;
    const isDownNext = order
      ? order === 'ascending'
      : answer.columns.some((column) => column.name === name && isNumeric(column));
    const address = addressOf(path, { ...question, [SORT]: isDownNext ? `-${name}` : name });
    return { content: html`<a href="${address}" data-live="by ${name}">${heading}</a>`, order };
  };
  return html`${pager(answer, place, rows.length)}${rows.length > 0 && dataTable({ ...answer, rows }, label, { ...options, paged })}`;
}

export function downloads({ columns }: Rows, path: string, question: Query): Html {
  const has = (wanted: string): boolean => columns.some(({ name }) => name === wanted);
  const hasGeometry = has('wkt') || (has('latitude') && has('longitude'));
  const links = Object.entries(DOWNLOADS)
    .filter(([format]) => format !== 'geojson' || hasGeometry)
    .map(
      ([format, name]) =>
        html`<a href="${addressOf(path, { ...question, format, [DOWNLOAD]: '1' })}" data-download>${name}</a> `,
    );
  return html`<p class="downloads">${links}</p>`;
}

/** The same result for the terminal and for programs. */
export function takeAway(rows: Rows, apiPath: string, question: Query, words: string[]): Html {
  const api = addressOf(apiPath, question);
  return html`<h2>Take it with you</h2>
${downloads(rows, apiPath, question)}
<h3>On the command line</h3>
<pre class="line" data-copy><code>${['airlake', ...words].map(shellWord).join(' ')}</code></pre>
<p class="prose">From a program: <a class="api" href="${api}">${api.length > 120 ? `${api.slice(0, 120)}…` : api}</a></p>`;
}
