import { html } from '../../site/html.js';
import type { Visit } from '../visit.js';
import type { Page } from './layout.js';

/** Stands in for a page that another site linked to, and that runs its SQL or costs money. */
export function waitingPage({ service }: Visit, { pathname, search, searchParams }: URL): Page {
  const sql = pathname.startsWith('/sql') && searchParams.get('q');
  const cost = service.lake.isBilled && ' It runs on Athena, which bills by the bytes scanned.';
  return {
    title: 'Run this?',
    status: 403,
    content: html`<h1>Run this?</h1>
<p class="standfirst">The link came from another site, so nothing has been run yet.${cost}</p>
<pre tabindex="0"><code>${sql || pathname + search}</code></pre>
<p class="downloads"><a href="${pathname}${search}">Run it</a></p>`,
  };
}
