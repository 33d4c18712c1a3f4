import { Command, CommanderError } from 'commander';
import { isDiskFull, messageOf, systemCodeOf, UsageError, UserError } from '../shared/errors.js';
import { cleanUpOnSignals } from '../shared/interruption.js';
import { RELEASE } from '../shared/package-root.js';
import { Context } from './context.js';
import { addDemoCommand } from './demo-command.js';
import { addDownloadCommand } from './download-command.js';
import { addIngestCommands } from './ingest-commands.js';
import { addKeepingCommands } from './keeping-commands.js';
import { addQueryCommands } from './query-commands.js';
import { addReportCommand } from './report-command.js';
import { Terminal } from './terminal.js';

const EXIT = { done: 0, failed: 1, wrongUsage: 2 };

const AFTERWORD = `
Examples:
  airlake run downloads/ --out out
  airlake report busiest-airports --month 2008-03 --out busiest.xlsx
  airlake sql "select country, count(*) from airports group by 1"

Results go to standard output and all else to standard error.
Exit status: 0 done, 1 failed or a file was refused, 2 wrong usage.`;

function isFromAws(error: unknown): error is Error {
  if (!(error instanceof Error)) return false;
  return (
    '$metadata' in error ||
    /^(Credentials|Token)ProviderError$/.test(error.name) ||
    error.message === 'Region is missing'
  );
}

function explain(error: unknown): string {
  const message = messageOf(error);
  if (error instanceof UserError) return message;
  if (isDiskFull(error)) {
    return `The disk is full (${message.split('\n')[0]}). The lake is as it was; free some space and run the command again.`;
  }
  if (isFromAws(error)) {
    return `AWS: ${message} (${error.name}). Check AWS_PROFILE, AWS_REGION and your permissions; docs/aws.md lists them.`;
  }
  if (systemCodeOf(error)) return `${message}. Check the path and its permissions.`;
  const detail =
    process.env.AIRLAKE_DEBUG && error instanceof Error ? error.stack : 'Set AIRLAKE_DEBUG=1 to see where.';
  return `Unexpected failure: ${message}\n${detail}`;
}

/** Runs a command line and returns its exit status. */
export async function main(words: string[]): Promise<number> {
  const terminal = await Terminal.open();
  cleanUpOnSignals(() => terminal.clearProgress());
  const program = new Command('airlake')
    .description(
      'A data lake for public aviation data: OpenFlights and US DOT files in, Parquet tables and reports out.',
    )
    .version(RELEASE)
    .option('--lake <dir>', 'the local lake (default: AIRLAKE_LAKE, else ./lake)')
    .option('--stack <name>', 'use the lake that this CloudFormation stack deployed')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', AFTERWORD)
    .exitOverride();
  const context = new Context(terminal, program);
  for (const add of [
    addDemoCommand,
    addDownloadCommand,
    addIngestCommands,
    addKeepingCommands,
    addReportCommand,
    addQueryCommands,
  ])
    add(program, context);
  try {
    await program.parseAsync(words, { from: 'user' });
    return context.failed ? EXIT.failed : EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongUsage;
    terminal.note(`airlake: ${explain(error)}`);
    return error instanceof UsageError ? EXIT.wrongUsage : EXIT.failed;
  } finally {
    terminal.clearProgress();
  }
}
