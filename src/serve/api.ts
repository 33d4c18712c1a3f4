import { createReadStream } from 'node:fs';
import { mkdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { type Context, Hono } from 'hono';
import { asResult, type QueryResult } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { FORMATS, type Format, writeResult } from '../output/formats.js';
import { MOST_SHEET_ROWS } from '../output/writer.js';
import { contentNotes } from '../pipeline/status-notes.js';
import { UsageError } from '../shared/errors.js';
import { temporaryPath } from '../shared/scratch.js';
import { asciiJson, listOf } from '../shared/text.js';
import { listRejects, listReports } from '../status/listings.js';
import { DOWNLOAD } from './addresses.js';
import { type Given, openRemembered, requireQuery } from './answers.js';
import { type Env, queryOf } from './request.js';

const MEDIA_TYPES: Record<Format, string> = {
  table: 'text/plain; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  json: 'application/json',
  geojson: 'application/geo+json',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  parquet: 'application/vnd.apache.parquet',
};
/** Clients refuse a reply whose headers are much longer. */
const LONGEST_NOTES = 6000;

type Ask = (
  snapshot: Snapshot,
  warnings: string[],
) => Promise<QueryResult & { notes?: string[]; sheetBy?: string }>;

function formatOf(text = 'json'): Format {
  const format = FORMATS.find((known) => known === text);
  if (!format) throw new UsageError(`format takes ${listOf(FORMATS, 'or')}, not "${text}".`);
  return format;
}

function notesHeader(notes: string[]): string {
  const escaped = asciiJson(notes);
  return escaped.length > LONGEST_NOTES ? notesHeader(notes.slice(0, -1)) : escaped;
}

/** The result is written aside and then streamed, so that a failure half-way is an error and not a short file. */
async function reply(context: Context<Env>, nameWords: string[], ask: Ask): Promise<Response> {
  const { visit } = context.var;
  const query = queryOf(context);
  const format = formatOf(query.format);
  const isDownload = DOWNLOAD in query || format === 'xlsx' || format === 'parquet';
  const { path: folder, discard: remove } = temporaryPath();
  const path = join(folder, 'result');
  const discard = (): Promise<void> => remove().catch(() => undefined);
  try {
    await mkdir(folder, { mode: 0o700 });
    const notes = await visit.read(async (snapshot, warnings) => {
      const { notes: own = [], sheetBy, ...result } = await ask(snapshot, warnings);
      const note = (message: string): void => void own.push(message);
      await writeResult(result, format, path, { sheetBy, forExcel: isDownload, note });
      return [...new Set([...warnings, ...own])];
    });
    const name = nameWords
      .join('-')
      .replace(/[^\w-]+/g, '-')
      .slice(0, 100);
    const headers = {
      'content-type': MEDIA_TYPES[format],
      'content-length': String((await stat(path)).size),
      'airlake-notes': notesHeader(notes),
      ...(isDownload && {
        'content-disposition': `attachment; filename="${name}.${format === 'table' ? 'txt' : format}"`,
      }),
    };
    visit.signal.throwIfAborted();
    const file = createReadStream(path, { highWaterMark: 1 << 20 }).once('close', discard);
    // The client may leave before the end, or have asked for the headers alone.
    context.env.outgoing.once('close', () => file.destroy());
    return context.body(Readable.toWeb(file) as ReadableStream, 200, headers);
  } catch (error) {
    await discard();
    throw error;
  }
}

/** Results as the command line writes them, byte for byte. */
export const api = new Hono<Env>()
  .get('/reports', (context) => {
    const reports = context.var.visit.service.shelf.all().flatMap(({ report }) => report ?? []);
    return reply(context, ['reports'], async ({ manifest }) => asResult(listReports(manifest, reports)));
  })
  .get('/reports/:name', (context) => {
    const report = context.var.visit.service.shelf.named(context.req.param('name'));
    const given: Given = Object.fromEntries(
      Object.entries(queryOf(context))
        .filter(([name]) => name !== 'format' && name !== DOWNLOAD)
        .map(([name, value]) => [name.replaceAll('_', '-'), value]),
    );
    for (const { name, type } of report.parameters)
      if (type.sqlType === 'boolean' && given[name] === '') given[name] = 'yes';
    const sheetBy = report.parameters.some(({ type }) => type.picks === 'month') ? 'month' : undefined;
    return reply(context, [report.name, ...Object.values(given)], async (snapshot, warnings) => ({
      ...(await openRemembered(context.var.visit, snapshot, warnings, report, given)),
      sheetBy,
    }));
  })
  .get('/sql', (context) => {
    const sql = requireQuery(queryOf(context).q ?? '');
    // One row too many is enough for the writer to refuse.
    const mostRows = queryOf(context).format === 'xlsx' ? MOST_SHEET_ROWS + 1 : undefined;
    return reply(context, ['query'], async ({ engine, manifest }) => ({
      ...(await engine.query(sql, { isLazy: true, mostRows })),
      notes: contentNotes(manifest),
    }));
  })
  .get('/rejects', (context) =>
    reply(context, ['rejects'], async (snapshot) =>
      asResult(await listRejects(snapshot, queryOf(context).source)),
    ),
  );
