import type { Command } from 'commander';
import type { Lake } from '../pipeline/lake.js';
import { UsageError } from '../shared/errors.js';
import type { Terminal } from './terminal.js';

/** What every command gets. */
export class Context {
  /** Set by a command that did its work but for a file it refused. */
  failed = false;

  constructor(
    readonly terminal: Terminal,
    private readonly program: Command,
  ) {}

  /** The words that pick the same lake in another terminal, which may lack AIRLAKE_LAKE. */
  lakeFlags(): string[] {
    const { lake = process.env.AIRLAKE_LAKE, stack } = this.program.opts<{ lake?: string; stack?: string }>();
    if (stack !== undefined) return ['--stack', stack];
    return lake ? ['--lake', lake] : [];
  }

  /** `except` are folders not to ingest, such as the one that results go to. */
  async openLake(except: string[] = []): Promise<Lake> {
    const { lake, stack } = this.program.opts<{ lake?: string; stack?: string }>();
    if (lake === '' || stack === '') throw new UsageError('--lake needs a folder, and --stack a name.');
    if (stack !== undefined) {
      if (lake !== undefined) throw new UsageError('Give --lake or --stack, not both.');
      // A notice about future SDK releases, which is not about the command that the user ran.
      process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
      return (await import('../aws/deployed-lake.js')).DeployedLake.open(stack, {
        observer: this.terminal,
        except,
      });
    }
    const { LocalLake } = await import('../local/local-lake.js');
    return new LocalLake(lake ?? (process.env.AIRLAKE_LAKE || 'lake'), { observer: this.terminal, except });
  }
}
