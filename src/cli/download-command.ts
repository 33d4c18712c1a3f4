import { existsSync } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { OFFERS } from '../datasets/index.js';
import { UsageError } from '../shared/errors.js';
import { byteSize } from '../shared/text.js';
import type { Context } from './context.js';

const EXAMPLES = `\nDatasets:\n${OFFERS.flatMap(({ publisher }) => {
  const words = 'covers' in publisher ? `${publisher.name} ${publisher.covers.example}` : publisher.name;
  return publisher.summary ? [`  ${words.padEnd(27)}  ${publisher.summary}`] : [];
}).join('\n')}`;

interface Flags {
  out: string;
  force?: boolean;
  mirror?: string;
}

export function addDownloadCommand(program: Command, context: Context): void {
  program
    .command('download')
    .summary('fetch public files')
    .description(
      'Fetches public files into a folder, and checks that each is the data and not an error page.',
    )
    .argument('<dataset>', 'one of those below')
    .argument('[period]', 'a year, a month, or a range of either')
    .option('--out <dir>', 'the folder for the files', 'downloads')
    .option('--force', 'fetch files that are already there again, as for a year that has grown')
    .option('--mirror <origin>', "ask this server in place of the publishers', with the same paths")
    .addHelpText('after', EXAMPLES)
    .action(async (dataset: string, period: string | undefined, { out, force, mirror }: Flags) => {
      if (mirror !== undefined && !(/^https?:/.test(mirror) && URL.canParse(mirror)))
        throw new UsageError('--mirror takes an http or https address.');
      const { downloadsFor } = await import('../download/publishers.js');
      const { DownloadFailure, fetchFile } = await import('../download/fetch-file.js');
      const { terminal } = context;
      let present = 0;
      for (const download of downloadsFor(dataset, period)) {
        const path = join(out, download.fileName);
        try {
          const isThere = existsSync(path) && !force;
          if (!isThere) await fetchFile(download, path, { observer: terminal, mirror });
          terminal.note(
            isThere
              ? `Skipped ${path}: already there.`
              : `Downloaded ${path} (${byteSize((await stat(path)).size)}).`,
          );
          present++;
        } catch (error) {
          if (!(error instanceof DownloadFailure)) throw error;
          const hint = error.isAbsent && period ? ' It may not be published yet.' : '';
          terminal.note(
            `Failed ${download.fileName}: ${error.message}.${hint}\n  To get it by hand, open ${download.page}\n  and save the file as ${path}`,
          );
          context.failed = true;
        }
      }
      await rm(join(out, '.partial'), { recursive: true, force: true });
      if (present > 0) terminal.note(`Next: airlake run ${out} --out out`);
    });
}
