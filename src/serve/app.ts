import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Context, Hono } from 'hono';
import { explain } from '../shared/explain.js';
import { PACKAGE_ROOT } from '../shared/package-root.js';
import { assetPath, DOWNLOAD } from './addresses.js';
import { api } from './api.js';
import { Forbidden, NotFound, statusOf } from './failures.js';
import { isFollowedLink, isFromElsewhere, isGuess, isOwnHost, strictHeaders } from './guards.js';
import { homePage } from './pages/home.js';
import { type Elsewhere, failurePage, type Page, render } from './pages/layout.js';
import { airportPage, carrierPage, routePage } from './pages/profiles.js';
import { reportPage } from './pages/report.js';
import { searchPage } from './pages/search.js';
import { sqlPage } from './pages/sql.js';
import { rejectsPage, statusPage } from './pages/status.js';
import { waitingPage } from './pages/waiting.js';
import { type Env, queryOf } from './request.js';
import type { Service } from './service.js';
import { suggestionsFor } from './suggestions.js';
import { Visit } from './visit.js';

const ASSETS = { 'serve.js': 'text/javascript; charset=utf-8', 'style.css': 'text/css; charset=utf-8' };

type PageMaker = (visit: Visit, query: Record<string, string>, name: string) => Promise<Page | Elsewhere>;

const PAGES: Record<string, PageMaker> = {
  '/': homePage,
  '/reports/:name': reportPage,
  '/airports/:name': airportPage,
  '/carriers/:name': carrierPage,
  '/routes/:name': routePage,
  '/search': searchPage,
  '/sql': sqlPage,
  '/status': statusPage,
  '/status/rejects': rejectsPage,
};

function show(context: Context<Env>, page: Page): Response {
  return context.html(render(context.var.visit, page).markup, page.status ?? 200);
}

function isForProgram({ req }: Context<Env>): boolean {
  return /^\/(api|suggestions)(\/|$)/.test(req.path);
}

async function showPage(context: Context<Env>, make: PageMaker): Promise<Response> {
  const { req } = context;
  const { visit } = context.var;
  const { isBilled } = visit.service.lake;
  const query = queryOf(context);
  await visit.look();
  // Any site can send a browser here, so what it chose to run, or what costs money, waits for a click.
  if (isFromElsewhere(req) && (isBilled || (make === sqlPage && query.q)))
    return show(context, waitingPage(visit, new URL(req.url)));
  // On AWS nothing is read on a keystroke, so the names to complete are read with the page.
  if (isBilled) await visit.directory().catch(() => undefined);
  const page = await make(visit, query, req.param('name') ?? '');
  return 'goTo' in page ? context.redirect(page.goTo) : show(context, page);
}

export function appFor(service: Service): Hono<Env> {
  const app = new Hono<Env>({ strict: false });
  app.use(strictHeaders, async (context, next) => {
    const { req } = context;
    context.header('cache-control', 'no-cache');
    if (!isOwnHost(req)) return context.text('This server answers only to 127.0.0.1 and localhost.\n', 403);
    if (isFromElsewhere(req) && (isForProgram(context) || !isFollowedLink(req)))
      return context.json({ error: 'This server does not answer requests from other sites.' }, 403);
    if (req.method !== 'GET' && req.method !== 'HEAD')
      return context.json({ error: 'This server only reads. Use GET.' }, 405, { allow: 'GET, HEAD' });
    const query = queryOf(context);
    const isExport = isForProgram(context) && (DOWNLOAD in query || (query.format ?? 'json') !== 'json');
    const visit = new Visit(service, context.env.outgoing, isExport);
    context.set('visit', visit);
    if (isGuess(req)) throw new Forbidden('Nothing is run until it is asked for.');
    await next();
    if (service.lake.isBilled) context.res.headers.set('airlake-bytes-scanned', String(visit.bytesScanned));
  });

  for (const [name, type] of Object.entries(ASSETS)) {
    // Read now, so that a build meanwhile does not take it away.
    const text = readFileSync(join(PACKAGE_ROOT, 'dist', 'serve-assets', name), 'utf8');
    app.get(assetPath(name), (context) =>
      context.body(text, 200, { 'content-type': type, 'cache-control': 'max-age=31536000, immutable' }),
    );
  }
  for (const [path, make] of Object.entries(PAGES)) app.get(path, (context) => showPage(context, make));
  app.get('/reports', (context) => context.redirect('/#reports'));
  app.get('/suggestions', async (context) =>
    context.json(await suggestionsFor(context.var.visit, queryOf(context))),
  );
  app.route('/api', api);

  function fail(error: unknown, context: Context<Env>): Response {
    const [status, message] = [statusOf(error), explain(error)];
    if (status === 500 && !context.var.visit.signal.aborted)
      service.settings.observer.note(`${context.req.path}: ${message}`);
    return isForProgram(context) && !(DOWNLOAD in queryOf(context))
      ? context.json({ error: message }, status)
      : show(context, failurePage(status, message));
  }
  return app
    .onError(fail)
    .notFound((context) => fail(new NotFound(`There is nothing at ${context.req.path}.`), context));
}
