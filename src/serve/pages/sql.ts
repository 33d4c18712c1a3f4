import { TABLES } from '../../curate/tables.js';
import { DATASETS } from '../../datasets/index.js';
import { allColumns, type Table } from '../../schema/table.js';
import { groupedBy } from '../../shared/collections.js';
import { UserError } from '../../shared/errors.js';
import { counted, withCommas } from '../../shared/text.js';
import { type Html, html } from '../../site/html.js';
import { type Manifest, rowCount } from '../../store/manifest.js';
import { addressOf, type Query } from '../addresses.js';
import { askSql, isWhole, PAGE_ROWS } from '../answers.js';
import { statusOf } from '../failures.js';
import type { Visit } from '../visit.js';
import { answerPart, failure, notesOf, type Page } from './layout.js';
import { linkedCells, placeOf, resultTable, takeAway } from './result.js';

const EXAMPLES: [table: string, question: string, sql: string][] = [
  [
    'flights',
    'Where is the taxi out longest?',
    'select origin, count(*) as flights, round(avg(taxi_out_min), 1) as avg_taxi_out_min\nfrom flights\ngroup by origin\norder by avg_taxi_out_min desc\nlimit 20',
  ],
  [
    'segments',
    'Which routes carried the most?',
    'select origin, dest, sum(passengers) as passengers\nfrom segments\ngroup by origin, dest\norder by passengers desc\nlimit 20',
  ],
  [
    'airports',
    'Which airports lie highest?',
    'select iata, name, country, altitude_ft\nfrom airports\norder by altitude_ft desc\nlimit 20',
  ],
];

function tableEntry({ tables }: Manifest, table: Table): Html {
  const columns = allColumns(table).map(
    ({ name, type, description }) =>
      html`<li title="${description}"><button type="button" data-insert>${name}</button> <span>${type}</span>`,
  );
  return html`<details><summary>${table.name} <span>${withCommas(rowCount(tables, table.name))}</span></summary>
<p>${table.description.replaceAll('`', '')} <a href="${addressOf('/sql', { q: `select * from ${table.name} limit 100` })}">See some rows</a></p>
<ul>${columns}</ul></details>`;
}

function tableList(manifest: Manifest): Html {
  const rowsIn = ({ name }: Table): number => rowCount(manifest.tables, name);
  const groupOf = (table: Table): string =>
    rowsIn(table) === 0
      ? 'Not loaded'
      : DATASETS.some((dataset) => dataset.table === table.name)
        ? 'Tables'
        : 'Derived tables';
  // Traffic comes before look-ups.
  const inOrder = TABLES.toSorted(
    (a, b) =>
      Number(!a.period) - Number(!b.period) || (a.period ? rowsIn(b) - rowsIn(a) : a.name < b.name ? -1 : 1),
  );
  const groups = groupedBy(inOrder, groupOf);
  const lists = ['Tables', 'Derived tables', 'Not loaded'].map(
    (heading) =>
      groups.has(heading) &&
      html`<h3>${heading}</h3>${groups.get(heading)?.map((table) => tableEntry(manifest, table))}`,
  );
  return html`<aside class="tables" aria-label="Tables">${lists}</aside>`;
}

function examples({ tables }: Manifest): Html | false {
  const links = EXAMPLES.filter(([table]) => rowCount(tables, table) > 0).map(
    ([, question, q]) => html`<li><a href="${addressOf('/sql', { q })}">${question}</a>`,
  );
  return links.length > 0 && html`<h3>Try one</h3><ul class="prose">${links}</ul>`;
}

async function answered(visit: Visit, sql: string, query: Query): Promise<Html> {
  const place = placeOf('/sql', { q: sql }, query);
  const answer = await askSql(visit, sql, place.page);
  const count = answer.rows.length;
  const { lakeFlags } = visit.service.settings;
  // A query that starts with a comment would be taken for an option.
  const words = sql.startsWith('-') ? ['sql', ...lakeFlags, '--', sql] : ['sql', sql, ...lakeFlags];
  return html`${isWhole(answer) && count > 0 && count <= PAGE_ROWS && html`<p class="scope"><b>${counted(count, 'row')}</b></p>`}
${notesOf(visit, answer.notes)}
${resultTable(answer, 'The result', place, { isVerbatim: true, cell: linkedCells(answer, {}) })}
${takeAway(answer, '/api/sql', { q: sql }, words)}`;
}

export async function sqlPage(visit: Visit, query: Record<string, string>): Promise<Page> {
  // A form sends each line's end as two characters.
  const sql = (query.q ?? '').replaceAll('\r\n', '\n').trim();
  let status: Page['status'];
  const answer =
    sql === ''
      ? examples(visit.manifest)
      : await answered(visit, sql, query).catch((error: unknown) => {
          if (!(error instanceof UserError)) throw error;
          status = statusOf(error);
          return failure(error.message);
        });
  return {
    title: sql === '' ? 'SQL' : `SQL · ${sql.slice(0, 60)}`,
    section: 'SQL',
    status,
    content: html`<h1>SQL</h1>
<div class="workbench"><div>
<form class="editor" action="/sql" data-live>
<textarea name="q" aria-label="Query" rows="${Math.min(20, Math.max(7, sql.split('\n').length + 1))}" spellcheck="false" autocapitalize="off" placeholder="select * from airports limit 10">${sql}</textarea>
<p><button>Run</button> <span>Ctrl+Enter runs it. One SELECT, in Athena's dialect: 7 / 2 is 3.</span></p>
</form>
${answerPart(visit, answer)}
</div>${tableList(visit.manifest)}</div>`,
  };
}
