import type { Rows } from '../engines/engine.js';
import { fixedDecimals, isNumeric } from '../output/table.js';
import type { Value } from '../shared/sql.js';
import { counted, withCommas } from '../shared/text.js';
import { type Html, html, jsonScript } from './html.js';
import { type Figure, headingOf } from './page-data.js';

const ROWS_SHOWN = 500;
/** A table this short is read at a glance. */
const ROWS_WITHOUT_FILTER = 12;
/** Longer text may wrap even in a wide table, or one name would push the figures out of sight. */
const LONG_TEXT = 32;

/** What all pages of one site have in common. */
export interface Frame {
  warnings: string[];
  credits: string[];
  hasTripFinder: boolean;
}

export function page({ warnings, credits, hasTripFinder }: Frame, title: string, content: Html): Html {
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · airlake</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="assets/style.css">
<script defer src="assets/site.js"></script>
<header class="masthead">
  <a class="brand" href="index.html">airlake</a>
  <nav aria-label="Site">
    <a href="index.html#reports">Reports</a>
    ${hasTripFinder && html`<a href="trip-finder.html">Trip finder</a>`}
    <a href="index.html#data">The data</a>
  </nav>
</header>
${warnings.map((warning) => html`<p class="warning" role="note">${warning}</p>`)}
<main>${content}</main>
<footer>
  ${credits.length > 0 && html`<p>Data: ${credits.join('; ')}.</p>`}
  <p>Map outlines: Natural Earth and the US Census Bureau, both in the public domain.
  Drawn with Observable Plot, D3 and TopoJSON, © Observable and Mike Bostock, under the ISC licence.
  Names of countries and states: i18n-iso-countries and country-region-data, under the MIT licence.</p>
</footer>
</html>
`;
}

export function figure({ more: _, ...data }: Figure, caption: string): Html {
  return html`<figure class="chart" data-figure><figcaption>${caption}</figcaption>${jsonScript(data)}</figure>`;
}

function cellText(value: Value, name: string, decimals: number | undefined): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'number' || name.endsWith('_id')) return String(value ?? '');
  return withCommas(decimals ? value.toFixed(decimals) : Number(value.toFixed(4)));
}

/** A table that the page's script makes sortable and filterable. Geometry is left to the downloads. */
export function dataTable({ columns, rows }: Rows, label: string, rowCount = rows.length): Html {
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
    .filter(({ name }) => name !== 'wkt');
  const summary =
    shown.length < rowCount
      ? `The first ${ROWS_SHOWN} of ${counted(rowCount, 'row')}; the downloads have all.`
      : counted(rowCount, 'row');
  return html`<div data-table>
${shown.length > ROWS_WITHOUT_FILTER && html`<p class="tools"><label>Filter <input type="search"></label> <span aria-live="polite">${summary}</span></p>`}
<div class="scroll" tabindex="0" role="region" aria-label="${label}"><table>
<thead><tr>${visible.map(({ name, style }) => html`<th scope="col"${style}><button type="button">${headingOf(name)}</button>`)}</thead>
<tbody>${shown.map((row) => html`<tr>${visible.map(({ name, index, style, decimals }) => html`<td${style || (String(row[index]).length > LONG_TEXT && html` class="long"`)}>${cellText(row[index] ?? null, name, decimals)}`)}\n`)}</tbody>
</table></div></div>`;
}
