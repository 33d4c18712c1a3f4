import type { Rows } from '../../engines/engine.js';
import { statusNotes } from '../../pipeline/status-notes.js';
import { UserError } from '../../shared/errors.js';
import { counted } from '../../shared/text.js';
import { dataTable } from '../../site/data-table.js';
import { type Html, html } from '../../site/html.js';
import { findings, sourcesTable } from '../../site/overview-page.js';
import { listRejects, listTables } from '../../status/listings.js';
import { checkQuality } from '../../status/quality.js';
import { accountFor } from '../../store/sources.js';
import { addressOf } from '../addresses.js';
import type { Visit } from '../visit.js';
import { answerPart, costOf, failure, notesOf, type Page } from './layout.js';
import { downloads, placeOf, resultTable } from './result.js';

const REJECTS = '/status/rejects';
const REJECTS_SHOWN = 10;

function rejectsOf(visit: Visit, source?: string): Promise<Rows> {
  return visit.kept(['rejects', source], (snapshot) => listRejects(snapshot, source));
}

/** The rest of the status is most needed when a part of it fails. */
function orWhyNot(part: Promise<Html>): Promise<Html> {
  return part.catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    return failure(error.message);
  });
}

async function firstRejects(visit: Visit): Promise<Html> {
  const { manifest } = visit;
  const count = manifest.sources.reduce((sum, source) => sum + accountFor(manifest, source).rejected, 0);
  if (count === 0) return html`<p class="prose">No row was rejected.</p>`;
  const { columns, rows } = await rejectsOf(visit);
  return html`${dataTable({ columns, rows: rows.slice(0, REJECTS_SHOWN) }, 'Rejected rows')}
<p class="more"><a href="${REJECTS}">See and download ${counted(count, 'rejected row')}</a></p>`;
}

export async function statusPage(visit: Visit): Promise<Page> {
  const { manifest } = visit;
  const [notes, quality, rejects] = await Promise.all([
    visit.read(statusNotes),
    orWhyNot(visit.kept('quality', checkQuality).then(findings)),
    orWhyNot(firstRejects(visit)),
  ]);
  const tables = listTables(manifest);
  const sources = sourcesTable(manifest, {
    cell: (text, column, [id]) =>
      column === 'rejected' && text !== '0'
        ? html`<a href="${addressOf(REJECTS, { source: String(id) })}">${text}</a>`
        : text,
  });
  const tableList = dataTable({ ...tables, rows: tables.rows.filter(([, rows]) => rows !== 0) }, 'Tables', {
    cell: (text, column) =>
      column === 'table'
        ? html`<a href="${addressOf('/sql', { q: `select * from ${text} limit 100` })}">${text}</a>`
        : text,
  });
  return {
    title: 'Status',
    section: 'Status',
    content: html`<h1>Status</h1>
<p class="standfirst">What the lake holds, and where each row went.</p>
${costOf(visit)}${notesOf(visit, notes)}
${manifest.sources.length > 0 && html`<div class="status"><h2>Sources</h2>${sources}<h2>Rejected rows</h2>${rejects}<h2>Data quality</h2>${quality}<h2>Tables</h2>${tableList}</div>`}`,
  };
}

export async function rejectsPage(visit: Visit, query: Record<string, string>): Promise<Page> {
  const { source } = query;
  const rejects = await rejectsOf(visit, source);
  const answer = { ...rejects, skipped: 0, total: rejects.rows.length, notes: [], sql: '' };
  const table = resultTable(answer, 'Rejected rows', placeOf(REJECTS, { source }, query), {});
  return {
    title: 'Rejected rows',
    section: 'Status',
    content: html`<p class="kicker">Status</p><h1>Rejected rows</h1>
<p class="standfirst">${table ? 'Each row that could not be read, with its file, line and reason.' : 'No row was rejected.'}</p>
${answerPart(visit, table && html`${table}<h2>Take it with you</h2>${downloads(rejects, '/api/rejects', { source })}`)}`,
  };
}
