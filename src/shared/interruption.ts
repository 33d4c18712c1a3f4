import { rmSync } from 'node:fs';

const leavings = new Set<string>();

/** Has a file or folder deleted if a signal ends the process. The function returned calls that off. */
export function deleteIfInterrupted(path: string): () => void {
  leavings.add(path);
  return () => void leavings.delete(path);
}

let windDown: (() => void) | undefined;

/** For a command that runs until it is stopped: the next signal ends this wait, and only one after it the process. */
export function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => {
    windDown = resolve;
  });
}

/** For the command line only: a program that uses airlake as a library keeps its signals to itself. */
export function cleanUpOnSignals(onSignal: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, function handle() {
      if (windDown) {
        windDown();
        windDown = undefined;
        process.once(signal, handle);
        return;
      }
      try {
        onSignal();
        // Latest first, so that the lease is given up last. DuckDB's threads may still be adding files.
        for (const path of [...leavings].reverse())
          rmSync(path, { recursive: true, force: true, maxRetries: 5 });
      } finally {
        // The handler is gone by now, so the caller sees death by this signal.
        process.kill(process.pid, signal);
      }
    });
  }
}
