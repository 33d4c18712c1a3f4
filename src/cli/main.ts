import { Command, CommanderError } from 'commander';
import { UsageError } from '../shared/errors.js';
import { explain } from '../shared/explain.js';
import { cleanUpOnSignals } from '../shared/interruption.js';
import { RELEASE } from '../shared/package-root.js';
import { Context } from './context.js';
import { addDemoCommand } from './demo-command.js';
import { addDownloadCommand } from './download-command.js';
import { addIngestCommands } from './ingest-commands.js';
import { addKeepingCommands } from './keeping-commands.js';
import { addQueryCommands } from './query-commands.js';
import { addReportCommand } from './report-command.js';
import { addServeCommand } from './serve-command.js';
import { Terminal } from './terminal.js';

const EXIT = { done: 0, failed: 1, wrongUsage: 2 };

const AFTERWORD = `
Examples:
  airlake run downloads/ --out out
  airlake serve --open
  airlake report busiest-airports --month 2008-03 --out busiest.xlsx
  airlake sql "select country, count(*) from airports group by 1"

Results go to standard output and all else to standard error.
Exit status: 0 done, 1 failed or a file was refused, 2 wrong usage.`;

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
    addServeCommand,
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
