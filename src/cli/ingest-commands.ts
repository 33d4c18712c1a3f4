import { type Command, InvalidArgumentError, Option } from 'commander';
import { DATASETS } from '../datasets/index.js';
import { OVERLAP_RULES, type ReadOptions } from '../datasets/read-options.js';
import { LOAD_COMMAND, shellWord } from '../ingest/load-command.js';
import type { Lake } from '../pipeline/lake.js';
import type { Context } from './context.js';
import { publish } from './publish-results.js';
import { tellOutcome } from './tell-outcome.js';

type Pairs = Record<string, string>;

interface ReadFlags extends Omit<ReadOptions, 'maxRejectedPercent' | 'columns' | 'values' | 'folders'> {
  maxRejected?: number;
  column?: Pairs;
  value?: Pairs;
  lake?: string;
  stack?: string;
}

function withPair(text: string, pairs: Pairs = {}): Pairs {
  const [, name, rest] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined || rest === undefined)
    throw new InvalidArgumentError('Write the field, an equals sign and the text, as in year=2015.');
  const field = name.trim().toLowerCase();
  if (Object.hasOwn(pairs, field)) throw new InvalidArgumentError(`${field} is given twice.`);
  return { ...pairs, [field]: rest };
}

export function withReadFlags(command: Command): Command {
  const width = Math.max(...DATASETS.map(({ name }) => name.length));
  return command
    .option('--dataset <name>', 'read the files as this dataset, without recognising them')
    .option(
      '--column <field=header>',
      'the header of a field that airlake did not find; repeatable',
      withPair,
    )
    .option(
      '--value <field=value>',
      'the value of a field that the file lacks, for every row; repeatable',
      withPair,
    )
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
      '--time-zone <zone>',
      'of weather reports whose times show none, such as America/Chicago (default: UTC)',
    )
    .option(
      '--max-rejected <percent>',
      'share of unreadable rows above which a file is refused (default: 5)',
      (text) => Number(text.replace(/%$/, '') || Number.NaN),
    )
    .addOption(
      new Option(
        '--overlap <rule>',
        "where its rows cannot be told from the lake's: add all, match the equal ones, or replace those with its keys",
      ).choices(OVERLAP_RULES),
    )
    .addHelpText(
      'after',
      `\nDatasets:\n${DATASETS.map(({ name, file }) => `  ${name.padEnd(width)}  ${file}`).join('\n')}`,
    );
}

export async function ingest(
  context: Context,
  lake: Lake,
  paths: string[],
  flags: ReadFlags = {},
): Promise<void> {
  const {
    dataset,
    encoding,
    dateOrder,
    decimalMark,
    timeZone,
    overlap,
    maxRejected: maxRejectedPercent,
  } = flags;
  const options = { dataset, encoding, dateOrder, decimalMark, timeZone, maxRejectedPercent, overlap };
  const outcome = await lake.ingest(paths, { ...options, columns: flags.column, values: flags.value });
  // A refusal may end in a command, which must go to the same lake.
  const where = (['lake', 'stack'] as const)
    .map((flag) => (flags[flag] ? ` --${flag} ${shellWord(flags[flag])}` : ''))
    .join('');
  const refused = outcome.refused.map(({ name, cause }) => ({
    name,
    cause: cause.includes(`: ${LOAD_COMMAND} `) ? cause + where : cause,
  }));
  await tellOutcome(context, { ...outcome, refused });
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
      await lake.checkResultFolder(flags.out);
      if (paths.length > 0) await ingest(context, lake, paths, { ...program.opts(), ...flags });
      await publish(context, lake, flags.out);
    });

  withReadFlags(program.command('ingest'))
    .summary('load files into the lake')
    .description(
      'Recognises each file by its content, cleans it and stores it as Parquet. Reads CSV, Parquet and .xlsx, plain or in archives.',
    )
    .argument('<files...>', 'files or folders')
    .action(async (paths: string[], flags: ReadFlags) =>
      ingest(context, await context.openLake(), paths, { ...program.opts(), ...flags }),
    );
}
