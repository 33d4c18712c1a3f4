import type { Command } from 'commander';
import { counted } from '../shared/text.js';
import type { Context } from './context.js';
import { accountInWords, tellOutcome } from './tell-outcome.js';

export function addKeepingCommands(program: Command, context: Context): void {
  program
    .command('remove')
    .summary('take a source file out again')
    .description('Takes one source file out of the lake; the rows it had superseded come back.')
    .argument('<source>', 'its name or id, as `airlake status` shows them')
    .action(async (name: string) => {
      const removed = await (await context.openLake()).remove(name);
      for (const source of removed)
        context.terminal.note(`Removed ${source.name} (${counted(source.rowsRead, 'row')}).`);
      if (removed.length === 0)
        context.terminal.note(`Removed ${name}, which had no rows of its own in the lake.`);
    });

  program
    .command('upgrade')
    .summary('bring a lake of an earlier release up to date, or rebuild one from raw/')
    .description(
      'Reads the kept files in raw/ again where this release gets more from them, each with its options and in its order, ' +
        'and loads any that the lake does not list. It can be interrupted, and goes on where it was.',
    )
    .action(async () => {
      const outcome = await (await context.openLake()).upgrade();
      const { reread, rebuilt, loaded, skipped, refused, warnings } = outcome;
      const { terminal } = context;
      for (const { source, rows } of reread)
        terminal.note(`Read ${source.name} again: ${accountInWords(rows)}.`);
      if (loaded.length + skipped.length + refused.length > 0) await tellOutcome(context, outcome);
      else for (const warning of warnings) terminal.note(warning);
      if (rebuilt.length > 0) terminal.note(`Brought ${counted(rebuilt.length, 'table')} up to date.`);
      else if (refused.length === 0) terminal.note('The lake is up to date.');
    });
}
