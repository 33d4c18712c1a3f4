import { datasetNamed } from '../datasets/index.js';
import { isInvented } from '../store/invented.js';
import type { Manifest } from '../store/manifest.js';
import { type Html, html, jsonScript } from './html.js';
import type { Figure } from './page-data.js';

/** What all pages of one site have in common. */
export interface Frame {
  warnings: string[];
  credits: string[];
  hasTripFinder: boolean;
}

/** What differs between the static site's pages and the served ones. */
export interface Chrome {
  script: string;
  stylesheet: string;
  masthead: Html;
  /** Goes first in the footer. */
  footnote?: Html;
}

export function page(frame: Frame, title: string, content: Html): Html {
  const masthead = html`<a class="brand" href="index.html">airlake</a>
  <nav aria-label="Site">
    <a href="index.html#reports">Reports</a>
    ${frame.hasTripFinder && html`<a href="trip-finder.html">Trip finder</a>`}
    <a href="index.html#data">The data</a>
  </nav>`;
  return framed(
    { script: 'assets/site.js', stylesheet: 'assets/style.css', masthead },
    frame,
    title,
    content,
  );
}

/** Whom the lake's data is owed to. */
export function creditsOf({ sources }: Manifest): string[] {
  const credits = sources.map((source) =>
    isInvented(source) ? "airlake's sample, which is invented" : datasetNamed(source.dataset).credit,
  );
  return [...new Set(credits)];
}

export function framed(
  { script, stylesheet, masthead, footnote }: Chrome,
  { warnings, credits }: Pick<Frame, 'warnings' | 'credits'>,
  title: string,
  content: Html,
): Html {
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · airlake</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${stylesheet}">
<script defer src="${script}"></script>
<header class="masthead">
  ${masthead}
</header>
${warnings.map((warning) => html`<p class="warning" role="note">${warning}</p>`)}
<main id="main">${content}</main>
<footer>
  ${footnote}
  ${credits.length > 0 && html`<p>Data: ${credits.join('; ')}.</p>`}
  <p>Map outlines: Natural Earth and the US Census Bureau, both in the public domain.
  Drawn with Observable Plot, D3 and TopoJSON, © Observable and Mike Bostock, under the ISC licence.
  Names of countries and states: i18n-iso-countries and country-region-data, under the MIT licence.</p>
</footer>
</html>
`;
}

export function figure({ more: _, ...data }: Figure, caption: string): Html {
  return html`<figure class="chart" data-figure>${caption && html`<figcaption>${caption}</figcaption>`}${jsonScript(data)}</figure>`;
}
