import { join } from 'node:path';
import type { Command } from 'commander';
import type { Context } from './context.js';
import { ingest } from './ingest-commands.js';
import { print } from './output.js';
import { publish } from './publish-results.js';

const SHOWN: [
  heading: string,
  report: string,
  parameters: Record<string, string | number>,
  columns: number,
][] = [
  ['Busiest airports', 'busiest-airports', { top: 5 }, 5],
  ['Routes by passengers', 'route-passengers', { top: 5 }, 5],
  ['From Madison to Sydney', 'trip', { from: 'Madison', to: 'Sydney' }, 6],
];

export function addDemoCommand(program: Command, context: Context): void {
  program
    .command('demo')
    .summary('run the main job on the built-in sample')
    .description(
      'Runs the main job on a small sample with real airports and invented traffic, in a lake of its own.',
    )
    .option('--out <dir>', "the folder for the demo's lake and results", 'airlake-demo')
    .action(async ({ out }: { out: string }) => {
      const { LocalLake } = await import('../local/local-lake.js');
      const { SAMPLE_FOLDER } = await import('../store/invented.js');
      const { renderTable } = await import('../output/table.js');
      const { shellWord } = await import('../ingest/load-command.js');
      const [lakeFolder, site] = [join(out, 'lake'), join(out, 'site')];
      const lake = new LocalLake(lakeFolder, { observer: context.terminal });
      await lake.checkResultFolder(site);
      await ingest(context, lake, [SAMPLE_FOLDER]);
      await publish(context, lake, site);
      for (const [heading, report, parameters, width] of SHOWN) {
        const { columns, rows } = await lake.report(report, parameters);
        await print(
          `\n${heading} (invented traffic)\n${renderTable({ columns: columns.slice(0, width), rows }).text}`,
        );
      }
      const airlake = process.env.npm_lifecycle_event === 'start' ? 'npx airlake' : 'airlake';
      const quotedLake = shellWord(lakeFolder);
      context.terminal.note(`
The sample's airports are real. Its airlines, routes and traffic are invented.

  Results and maps   ${join(site, 'index.html')}
  Parquet tables     ${join(lakeFolder, 'curated')}
  Browse it          ${airlake} serve --open --lake ${quotedLake}
  Ask it something   ${airlake} report trip --from Portland --to Auckland --lake ${quotedLake}

To load real data, put OpenFlights .dat files or BTS downloads in a folder, then:

  ${airlake} run <folder> --out out`);
    });
}
