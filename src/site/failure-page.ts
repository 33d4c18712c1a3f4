import { type Failure, failuresInWords } from '../reports/publication.js';
import { type Html, html } from './html.js';
import { type Frame, page } from './page-parts.js';

/** The frame of a page from which something is missing. */
export function warningOf(frame: Frame, failures: Failure[]): Frame {
  return { ...frame, warnings: [...frame.warnings, ...failuresInWords(failures)] };
}

/** Stands where a page would be, so that a link or a bookmark leads to the cause and not to old figures. */
export function failurePage(frame: Frame, title: string): Html {
  return page(
    frame,
    title,
    html`<h1>${title}</h1>
<p class="standfirst">Its query failed, so there are no figures. The next run tries it again.</p>`,
  );
}
