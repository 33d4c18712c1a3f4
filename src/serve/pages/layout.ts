import { byteSize } from '../../shared/text.js';
import { type Html, html } from '../../site/html.js';
import { creditsOf, framed } from '../../site/page-parts.js';
import { inventedDataNote } from '../../store/invented.js';
import { assetPath } from '../addresses.js';
import type { FailureStatus } from '../failures.js';
import type { Visit } from '../visit.js';

export interface Page {
  title: string;
  content: Html;
  status?: FailureStatus;
  /** Its place in the masthead. */
  section?: keyof typeof SECTIONS;
  /** What the search box holds. */
  searched?: string;
}

/** In place of a page, the address to go to. */
export interface Elsewhere {
  goTo: string;
}

const SECTIONS = { Reports: '/#reports', SQL: '/sql', Status: '/status' };

const FAILURE_TITLES: Record<FailureStatus, string> = {
  400: 'That cannot be answered',
  403: 'Not allowed',
  404: 'Not found',
  500: 'Something went wrong',
  504: 'Out of time',
};

/** A message as the command line has it, with its `commands` set as code. */
export function worded(message: string): Html[] {
  return message
    .split(/`([^`\n]+)`/)
    .map((part, index) => (index % 2 === 1 ? html`<code>${part}</code>` : html`${part}`));
}

/** The one about invented data is left out, as it heads every page. */
export function notesOf({ manifest }: Visit, notes: string[]): Html[] {
  const [warning] = inventedDataNote(manifest);
  return [...new Set(notes)]
    .filter((note) => note !== warning)
    .map((note) => html`<p class="note">${worded(note)}</p>`);
}

export function failure(message: string): Html {
  // An engine's message quotes the query, and points at the fault in the next line.
  return message.includes('\n')
    ? html`<pre class="failure" role="alert">${message}</pre>`
    : html`<p class="failure" role="alert">${worded(message)}</p>`;
}

export function failurePage(status: FailureStatus, message: string): Page {
  const title = FAILURE_TITLES[status];
  return {
    title,
    status,
    content: html`<h1>${title}</h1>${failure(message)}<p><a href="/">See all reports</a></p>`,
  };
}

/** What a lake that bills has been paid for. */
export function costOf({ bytesScanned, service }: Visit): Html | false {
  const own =
    bytesScanned > 0
      ? `Athena scanned ${byteSize(bytesScanned)} for this answer`
      : 'Nothing was scanned for this answer';
  return (
    service.lake.isBilled &&
    html`<p class="cost">${own}; ${byteSize(service.bytesScanned)} since the server started.</p>`
  );
}

/** The part of a page that the script replaces when its form is sent. */
export function answerPart(visit: Visit, content: Html | false): Html {
  return html`<div id="answer" tabindex="-1">${costOf(visit)}${content}</div>`;
}

export function render(visit: Visit, { title, content, section, searched = '' }: Page): Html {
  const { manifest, service } = visit;
  const links = Object.entries(SECTIONS).map(
    ([name, path]) => html`<a href="${path}"${name === section && html` aria-current="true"`}>${name}</a>`,
  );
  const masthead = html`<a class="skip" href="#main">Skip to the content</a>
  <a class="brand" href="/">airlake</a>
  <form class="search" role="search" action="/search">
    <input type="search" name="q" value="${searched}" aria-label="Search" aria-keyshortcuts="/" placeholder="Search airports, carriers and routes" data-suggest="/suggestions" autocomplete="off" spellcheck="false">
  </form>
  <nav aria-label="Site">${links}</nav>`;
  const chrome = {
    script: assetPath('serve.js'),
    stylesheet: assetPath('style.css'),
    masthead,
    footnote: html`<p>The lake: ${service.lake.location}</p>`,
  };
  return framed(
    chrome,
    { warnings: inventedDataNote(manifest), credits: creditsOf(manifest) },
    title,
    content,
  );
}
