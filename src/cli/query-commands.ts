import { Argument, type Command } from 'commander';
import { asResult, type Rows } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { MOST_SHEET_ROWS } from '../output/writer.js';
import { UsageError, UserError } from '../shared/errors.js';
import type { Context } from './context.js';
import { answer, formatFrom, type OutputFlags, print, withOutputFlags } from './output.js';

const STATUS_PARTS = ['sources', 'tables', 'quality'] as const;
type StatusPart = (typeof STATUS_PARTS)[number];

async function statusPart(snapshot: Snapshot, part: StatusPart): Promise<Rows> {
  if (part === 'quality') return (await import('../status/quality.js')).checkQuality(snapshot);
  const { listSources, listTables } = await import('../status/listings.js');
  return (part === 'sources' ? listSources : listTables)(snapshot.manifest);
}

async function statusNotes(snapshot: Snapshot): Promise<string[]> {
  return (await import('../pipeline/status-notes.js')).statusNotes(snapshot);
}

async function printWholeStatus(context: Context): Promise<void> {
  const { renderTable } = await import('../output/table.js');
  const lake = await context.openLake();
  const describe = async (
    snapshot: Snapshot,
    whyUnchecked?: string,
  ): Promise<{ text: string; notes: string[] }> => {
    const tables = await statusPart(snapshot, 'tables');
    const sources = await statusPart(snapshot, 'sources');
    const findings = async (): Promise<string> => {
      const quality = await statusPart(snapshot, 'quality');
      return quality.rows.length > 0 ? renderTable(quality).text : 'Nothing found.\n';
    };
    const withoutInvented = {
      columns: sources.columns.filter(({ name }) => name !== 'invented'),
      rows: sources.rows,
    };
    const sections = [
      `Tables\n${renderTable({ ...tables, rows: tables.rows.filter(([, rows]) => rows !== 0) }).text}`,
      `Sources\n${renderTable(withoutInvented).text}`,
      `Data quality\n${whyUnchecked ?? (await findings())}`,
    ];
    return { text: sources.rows.length > 0 ? sections.join('\n') : '', notes: await statusNotes(snapshot) };
  };
  // Only the checks run queries, and the rest is most needed when queries fail.
  const { text, notes } = await lake.read(describe).catch((error: unknown) => {
    if (!(error instanceof UserError)) throw error;
    context.failed = true;
    return lake.read((snapshot) => describe(snapshot, `Not checked. ${error.message}\n`));
  });
  context.terminal.clearProgress();
  await print(text);
  for (const note of notes) context.terminal.note(note);
}

export function addQueryCommands(program: Command, context: Context): void {
  withOutputFlags(program.command('reports'))
    .description('list the reports with their parameters, and which have data')
    .action(async (flags: OutputFlags) => {
      const { listReports } = await import('../status/listings.js');
      const { allReports } = await import('../reports/library.js');
      await answer(context, flags, async ({ manifest }) => ({
        result: asResult(listReports(manifest, allReports())),
      }));
    });

  withOutputFlags(program.command('sql'))
    .summary('run a read-only query')
    .description("Runs one read-only query, in Athena's dialect. `airlake status tables` lists the tables.")
    .argument('<query>', 'a SELECT, in quotes')
    .addHelpText(
      'after',
      '\nExample:\n  airlake sql "select origin, count(*) from flights where year = 2008 group by 1"',
    )
    .action(async (query: string, flags: OutputFlags) => {
      if (query.trim() === '') throw new UsageError('The query is empty.');
      const { contentNotes } = await import('../pipeline/status-notes.js');
      // One row too many is enough for the writer to refuse.
      const options = formatFrom(flags) === 'xlsx' ? { mostRows: MOST_SHEET_ROWS + 1 } : { isLazy: true };
      await answer(context, flags, async ({ engine, manifest }) => ({
        result: await engine.query(query, options),
        notes: contentNotes(manifest),
        whyEmpty: 'The query returned no rows.',
      }));
    });

  withOutputFlags(program.command('status'))
    .summary('show the tables, the source files and data quality')
    .description(
      'Shows the tables and their periods, where each row of each source went, and what to know before trusting a number.',
    )
    .addArgument(
      new Argument('[part]', 'one part only; a format other than table shows sources by default').choices(
        STATUS_PARTS,
      ),
    )
    .action(async (part: StatusPart | undefined, flags: OutputFlags) => {
      if (part === undefined && flags.out === undefined && formatFrom(flags) === 'table')
        return printWholeStatus(context);
      await answer(context, flags, async (snapshot) => ({
        result: asResult(await statusPart(snapshot, part ?? 'sources')),
        notes: await statusNotes(snapshot),
        whyEmpty: part === 'quality' ? 'Nothing found.' : undefined,
      }));
    });

  withOutputFlags(program.command('rejects'))
    .description('show each rejected row: file, line, reason and original text')
    .argument('[source]', 'only those of this source, by name or id')
    .action(async (source: string | undefined, flags: OutputFlags) => {
      const { listRejects } = await import('../status/listings.js');
      await answer(context, flags, async (snapshot) => ({
        result: asResult(await listRejects(snapshot, source)),
        whyEmpty: 'No row was rejected.',
      }));
    });
}
