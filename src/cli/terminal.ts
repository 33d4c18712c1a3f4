import type { SingleBar } from 'cli-progress';
import type { Observer } from '../shared/observer.js';
import { printable } from '../shared/text.js';

/** Work that ends sooner than this gets no bar. */
const QUIET_MS = 400;

/** Notes and the progress bar, both on standard error. The bar appears only on a terminal. */
export class Terminal implements Observer {
  private bar: SingleBar | undefined;
  private Bar: typeof SingleBar | undefined;
  private readonly started = Date.now();

  static async open(): Promise<Terminal> {
    const terminal = new Terminal();
    if (process.stderr.isTTY) terminal.Bar = (await import('cli-progress')).SingleBar;
    return terminal;
  }

  note(message: string): void {
    this.clearProgress();
    process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
  }

  progress(task: string, fraction?: number): void {
    if (!this.Bar || Date.now() - this.started < QUIET_MS) return;
    const room = Math.max(10, (process.stderr.columns || 80) - 36);
    const payload = {
      task: printable(task).slice(0, room),
      percent: fraction === undefined ? '    ' : `${Math.floor(fraction * 100)}%`.padStart(4),
    };
    if (!this.bar) {
      // linewrap: the library would otherwise switch the terminal's wrapping off, and a kill would leave it so.
      const format = '{bar} {percent} {duration_formatted} {task}';
      this.bar = new this.Bar({
        format,
        barsize: 20,
        clearOnComplete: true,
        linewrap: true,
        barCompleteChar: '█',
        barIncompleteChar: '░',
      });
      this.bar.start(1, 0, payload);
    }
    this.bar.update(fraction ?? 0, payload);
  }

  clearProgress(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}
