import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { DATASETS, datasetNamed } from '../datasets/index.js';
import type { ReadOptions } from '../datasets/read-options.js';
import type { Lake } from '../pipeline/lake.js';
import type { IngestOutcome } from '../pipeline/outcome.js';
import { counted, printable, withCommas } from '../shared/text.js';
import type { RowAccount } from '../store/sources.js';
import type { Context } from './context.js';

type ReadFlags = Omit<ReadOptions, 'maxRejectedPercent'> & { maxRejected?: number };

export function withReadFlags(command: Command): Command {
  const width = Math.max(...DATASETS.map(({ name }) => name.length));
  return command
    .option('--dataset <name>', 'read the files as this dataset, without recognising them')
    .option('--encoding <name>', 'of files that are not UTF-8 or UTF-16 (default: windows-1252)')
    .addOption(
      new Option('--date-order <order>', 'whether 01/02/2024 has the month or the day first').choices([
        'mdy',
        'dmy',
      ]),
    )
    .addOption(
      new Option('--decimal-mark <mark>', 'whether 1,234 or 1.234 is a decimal').choices(['point', 'comma']),
    )
    .option(
      '--max-rejected <percent>',
      'share of unreadable rows above which a file is refused (default: 5)',
      (text) => Number(text.replace(/%$/, '') || Number.NaN),
    )
    .addHelpText(
      'after',
      `\nDatasets:\n${DATASETS.map(({ name, file }) => `  ${name.padEnd(width)}  ${file}`).join('\n')}`,
    );
}

function accountInWords({ stored, rejected, superseded, duplicates }: RowAccount): string {
  const others = [
    rejected > 0 && `${withCommas(rejected)} rejected`,
    superseded > 0 && `${withCommas(superseded)} superseded by a later file`,
    duplicates > 0 && `${counted(duplicates, 'duplicate')} dropped`,
  ];
  return [`${counted(stored, 'row')} stored`, ...others.filter(Boolean)].join(', ');
}

async function describe({
  loaded,
  skipped,
  refused,
  passedOver,
  superseded,
}: IngestOutcome): Promise<string[]> {
  const { periodsOf } = await import('../status/listings.js');
  const { gapsNote } = await import('../reports/availability.js');
  const { isInvented } = await import('../store/invented.js');
  return [
    ...loaded.flatMap(({ source, rows }) => {
      const what = [datasetNamed(source.dataset).title, periodsOf(source), isInvented(source) && '(invented)']
        .filter(Boolean)
        .join(' ');
      const seeRejects =
        rows.rejected > 0 ? '`airlake rejects` shows each rejected row with its line and reason' : undefined;
      const notes = [...source.notes, gapsNote(source), seeRejects].filter((note) => note !== undefined);
      return [
        `Loaded ${source.name}: ${what}, ${accountInWords(rows)}.`,
        ...notes.map((note) => `  Note: ${note}.`),
      ];
    }),
    ...superseded.map(
      ({ source, rows }) => `Superseded ${counted(rows, 'row')} of the earlier ${source.name}.`,
    ),
    ...skipped.map(({ name, sameAs, rows }) => {
      const since =
        rows.stored === 0 ? ' A later file has superseded it; remove that one to bring it back.' : '';
      return `Skipped ${name}: already loaded${sameAs.name === name ? '' : ` as ${sameAs.name}`}.${since}`;
    }),
    ...passedOver.map(({ archive, member }) => `Passed over ${member} in ${archive}: not data.`),
    ...refused.map(({ name, cause }) => `Refused ${name}: ${cause}`),
    `${counted(loaded.length, 'file')} loaded, ${skipped.length} already there, ${refused.length} refused.`,
  ];
}

export async function ingest(
  context: Context,
  lake: Lake,
  paths: string[],
  flags: ReadFlags = {},
): Promise<void> {
  const { dataset, encoding, dateOrder, decimalMark, maxRejected: maxRejectedPercent } = flags;
  const outcome = await lake.ingest(paths, { dataset, encoding, dateOrder, decimalMark, maxRejectedPercent });
  for (const line of await describe(outcome)) context.terminal.note(printable(line));
  context.failed ||= outcome.refused.length > 0;
}

export async function publish({ terminal }: Context, lake: Lake, out: string): Promise<number> {
  const { published, skipped } = await lake.publish(out);
  for (const reason of new Set(skipped.map((skip) => skip.reason))) {
    const names = skipped.filter((skip) => skip.reason === reason).map(({ name }) => name);
    terminal.note(`Skipped ${names.join(', ')}: ${reason}.`);
  }
  const fresh = published.filter(({ isFresh }) => isFresh).length;
  terminal.note(
    `${counted(fresh, 'report')} run, ${published.length - fresh} unchanged, ${skipped.length} skipped.`,
  );
  terminal.note(
    `The result files are in ${join(out, 'results')}. Open ${join(out, 'index.html')} to see them.`,
  );
  return published.length;
}

export function addIngestCommands(program: Command, context: Context): void {
  withReadFlags(program.command('run'))
    .summary('the main job: ingest, run every report that has data, write the results')
    .description(
      'Ingests any files given, runs every report that has data, and writes the result files and index.html.',
    )
    .argument('[files...]', 'files or folders to ingest first')
    .option('--out <dir>', 'the folder for the results', 'out')
    .action(async (paths: string[], flags: ReadFlags & { out: string }) => {
      const lake = await context.openLake([flags.out]);
      if (paths.length > 0) await ingest(context, lake, paths, flags);
      await publish(context, lake, flags.out);
    });

  withReadFlags(program.command('ingest'))
    .summary('load files into the lake')
    .description(
      'Recognises each file by its content, cleans it and stores it as Parquet. Reads .gz, .bz2, .zip and .xlsx too.',
    )
    .argument('<files...>', 'files or folders')
    .action(async (paths: string[], flags: ReadFlags) =>
      ingest(context, await context.openLake(), paths, flags),
    );

  program
    .command('remove')
    .summary('take a source file out again')
    .description('Takes one source file out of the lake; the rows it had superseded come back.')
    .argument('<source>', 'its name or id, as `airlake status` shows them')
    .action(async (name: string) => {
      const removed = await (await context.openLake()).remove(name);
      for (const source of removed)
        context.terminal.note(`Removed ${source.name} (${counted(source.rowsRead, 'row')}).`);
      if (removed.length === 0) context.terminal.note(`Removed ${name}, which had been refused.`);
    });
}
