import { setTimeout as sleep } from 'node:timers/promises';
import {
  DescribeExecutionCommand,
  ListExecutionsCommand,
  type SFNClient,
  StartExecutionCommand,
} from '@aws-sdk/client-sfn';
import { UserError } from '../shared/errors.js';
import { unless } from './clients.js';

const POLL_MS = 1500;
/** The list of executions lags, and one run starts the next as it ends, so one empty answer proves nothing. */
const IDLE_POLLS = 5;

/** The executions of a lake's state machine. */
export class Runs {
  constructor(
    private readonly sfn: SFNClient,
    private readonly stateMachineArn: string,
  ) {}

  /** A name makes it safe to repeat. */
  async start(name?: string): Promise<void> {
    await this.sfn
      .send(new StartExecutionCommand({ stateMachineArn: this.stateMachineArn, name, input: '{}' }))
      .catch(unless('ExecutionAlreadyExists'));
  }

  async hasEnded(executionArn: string): Promise<boolean> {
    const execution = await this.sfn
      .send(new DescribeExecutionCommand({ executionArn }))
      .catch(unless('ExecutionDoesNotExist'));
    return execution?.status !== 'RUNNING';
  }

  /** Starts a run unless `check` already has its answer, and waits until it has or no run is left to give it. */
  async until<T>(check: () => Promise<T | undefined>): Promise<T> {
    let idlePolls = 0;
    for (let isStarted = false; ; isStarted = true) {
      const answer = await check();
      if (answer !== undefined) return answer;
      if (idlePolls === IDLE_POLLS) throw new UserError(await this.whyStopped());
      if (!isStarted) await this.start();
      await sleep(POLL_MS);
      idlePolls = (await this.latest('RUNNING')) ? 0 : idlePolls + 1;
    }
  }

  private async latest(statusFilter: 'RUNNING' | 'FAILED'): Promise<string | undefined> {
    const { stateMachineArn } = this;
    const { executions } = await this.sfn.send(
      new ListExecutionsCommand({ stateMachineArn, statusFilter, maxResults: 1 }),
    );
    return executions?.[0]?.executionArn;
  }

  private async whyStopped(): Promise<string> {
    const executionArn = await this.latest('FAILED');
    const failure = executionArn && (await this.sfn.send(new DescribeExecutionCommand({ executionArn })));
    const cause = failure ? ` Its last failure (${failure.name}): ${messageIn(failure.cause ?? '')}` : '';
    return `The pipeline stopped before it had finished.${cause}\nWhat is in raw/ stays there, and the next run tries again. See docs/aws.md.`;
  }
}

/** A Lambda's failure comes as JSON with its stack trace. */
function messageIn(cause: string): string {
  const quoted = /"errorMessage": ?("(?:[^"\\]|\\.)*")/.exec(cause)?.[1];
  return quoted === undefined ? cause.slice(0, 600) : JSON.parse(quoted);
}
