import type { Command } from 'commander';
import { counted } from '../shared/text.js';
import type { Context } from './context.js';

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
      if (removed.length === 0) context.terminal.note(`Removed ${name}, which had been refused.`);
    });
}
