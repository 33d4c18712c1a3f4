import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { OFFERS } from '../datasets/index.js';
import type { Wanted } from '../download/feeds.js';
import type { Fetched } from '../download/fetch-all.js';
import type { Shelf } from '../download/shelf.js';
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
  refresh?: boolean;
  mirror?: string;
}

/** The files to fetch, and the names of those that need no fetching. */
async function choose(
  dataset: string,
  words: string[],
  { force, refresh }: Flags,
  shelf: Shelf,
): Promise<{ wanted: Wanted[]; skipped: string[] }> {
  const { downloadsFor } = await import('../download/publishers.js');
  const { FEEDS, planFeed } = await import('../download/feeds.js');
  const { published } = await import('../download/fetch-all.js');
  // Spaces between airports are as good as commas.
  const period = words.at(-1);
  const airports = words.length > 1 ? words.slice(0, -1).join().replace(/,+/g, ',') : undefined;
  const feed = refresh && Object.hasOwn(FEEDS, dataset) ? FEEDS[dataset] : undefined;
  const asked = feed && period === undefined ? undefined : downloadsFor(dataset, period, airports);
  const files = await shelf.list();
  let wanted = (asked ?? [])
    .filter(({ fileName }) => force || refresh || !files.has(fileName))
    .map((download) => published({ download }));
  if (feed) {
    const plan = await planFeed(feed, shelf, { asked: asked?.flatMap((download) => download.period ?? []) });
    wanted = [...plan.missing, ...plan.revisable.map(published)];
  }
  const skipped = (asked ?? [])
    .map(({ fileName }) => fileName)
    .filter((name) => files.has(name) && !wanted.some(({ download }) => download.fileName === name));
  return { wanted, skipped };
}

async function describe(
  { download: { fileName, period, place, page }, outcome }: Fetched,
  out: string,
): Promise<string> {
  const path = join(out, fileName);
  switch (outcome) {
    case 'new':
    case 'revised':
      return `Downloaded ${path} (${byteSize((await stat(path)).size)})${outcome === 'new' ? '' : ', which had changed'}.`;
    case 'unchanged':
      return `Checked ${path}: unchanged.`;
    case 'foreign':
      return `Left ${path} as it is: it differs from the publisher's file, and airlake has no record of writing it.\n  Move or delete it and run this again, or give --out another folder.`;
    case 'unpublished':
      return `${fileName} is not published yet.`;
    case 'untried':
      return `Did not ask for ${fileName}, for the same reason.`;
    default: {
      const why = place
        ? ` The service may have no station ${place} then; try the airport's ICAO code.`
        : ' It may not be published yet.';
      const hint = outcome.kind === 'absent' && period ? why : '';
      return `Failed ${fileName}: ${outcome.message}.${hint}\n  To get it by hand, open ${page}\n  and save the file as ${path}`;
    }
  }
}

export function addDownloadCommand(program: Command, context: Context): void {
  program
    .command('download')
    .summary('fetch public files')
    .description(
      'Fetches public files into a folder, and checks that each is the data and not an error page.',
    )
    .argument('<dataset>', 'one of those below')
    .argument('[period...]', 'a year, a month, or a range of either; for weather, the airports come first')
    .option('--out <dir>', 'the folder for the files', 'downloads')
    .option('--force', 'fetch files that are already there again, as for a year that has grown')
    .addOption(
      new Option(
        '--refresh',
        'fill gaps, and fetch again what may have been revised; with no period, the past twelve months',
      ).conflicts('force'),
    )
    .option('--mirror <origin>', "ask this server in place of the publishers', with the same paths")
    .addHelpText('after', EXAMPLES)
    .action(async (dataset: string, words: string[], flags: Flags) => {
      const { out, mirror, refresh } = flags;
      if (mirror !== undefined && !(/^https?:/.test(mirror) && URL.canParse(mirror)))
        throw new UsageError('--mirror takes an http or https address.');
      const { fetchAll } = await import('../download/fetch-all.js');
      const { FolderShelf } = await import('../download/folder-shelf.js');
      const { terminal } = context;
      const shelf = new FolderShelf(out);
      const { wanted, skipped } = await choose(dataset, words, flags, shelf);
      for (const name of skipped)
        terminal.note(
          `Skipped ${join(out, name)}: already there${refresh ? ', and too old to be revised' : ''}.`,
        );
      if (wanted.length + skipped.length === 0) terminal.note(`${out} is up to date.`);
      let hasFiles = skipped.length > 0;
      for await (const fetched of fetchAll(wanted, shelf, { observer: terminal, mirror })) {
        terminal.note(await describe(fetched, out));
        const { outcome } = fetched;
        if (outcome === 'new' || outcome === 'revised' || outcome === 'unchanged') hasFiles = true;
        else if (outcome !== 'unpublished') context.failed = true;
      }
      if (hasFiles) terminal.note(`Next: airlake run ${out} --out out`);
    });
}
