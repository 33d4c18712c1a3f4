import { type Command, InvalidArgumentError } from 'commander';
import { untilInterrupted } from '../shared/interruption.js';
import type { Context } from './context.js';
import { print } from './output.js';

interface Flags {
  port?: number;
  open?: boolean;
  timeLimit: number;
}

const DAY_SECONDS = 86_400;

function portFrom(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a whole number up to 65535, or 0 for any free port.');
}

function secondsFrom(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) > 0 && Number(text) <= DAY_SECONDS) return Number(text);
  throw new InvalidArgumentError(`Give a number of seconds above 0 and up to ${DAY_SECONDS}.`);
}

async function openInBrowser(address: string, onFailure: () => void): Promise<void> {
  const { spawn } = await import('node:child_process');
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['cmd', '/c', 'start', ''] };
  const [program = '', ...words] = openers[process.platform] ?? ['xdg-open'];
  // Detached, so that Ctrl-C ends the server and not the browser.
  spawn(program, [...words, address], { stdio: 'ignore', detached: true, windowsHide: true })
    .on('error', onFailure)
    .on('exit', (status) => status && onFailure())
    .unref();
}

export function addServeCommand(program: Command, context: Context): void {
  program
    .command('serve')
    .summary('ask any report in the browser')
    .description(
      'Serves the lake on this machine alone: every report with a form, a page for each airport, carrier and route, SQL, and an API. It only reads.',
    )
    .argument('[reports...]', '.sql files of your own reports, or folders of them')
    .option('--port <number>', 'the port; 0 for any (default: the first free one from 8747)', portFrom)
    .option('--open', 'open it in the browser')
    .option(
      '--time-limit <seconds>',
      'stop a request that takes longer; a download gets ten times as long',
      secondsFrom,
      60,
    )
    .addHelpText('after', '\nExamples:\n  airlake serve --open\n  airlake serve my-reports/ --port 8080')
    .action(async (ownReports: string[], { port, open, timeLimit }: Flags) => {
      // A query holds a thread of Node's pool. With the usual four, four long ones would stall every page.
      process.env.UV_THREADPOOL_SIZE ??= '64';
      const { terminal } = context;
      const lake = await context.openLake();
      const { serveLake } = await import('../serve/server.js');
      const settings = { port, ownReports, timeLimitMs: 1000 * timeLimit, lakeFlags: context.lakeFlags() };
      await serveLake(lake, { ...settings, observer: terminal }, async (address) => {
        const interrupted = untilInterrupted();
        terminal.note(`Serving ${lake.location} at ${address}\nCtrl-C stops it.`);
        if (!process.stdout.isTTY) await print(`${address}\n`);
        if (open)
          await openInBrowser(address, () => terminal.note(`No browser could be opened. Go to ${address}`));
        await interrupted;
      });
    });
}
