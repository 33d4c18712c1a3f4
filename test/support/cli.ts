import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { PACKAGE_ROOT } from '../../src/shared/package-root.js';

export const CLI = join(PACKAGE_ROOT, 'dist/bin/airlake.js');

export async function execute(command: string, words: string[], options = {}) {
  const child = spawn(command, words, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const ended = new Promise((resolve, reject) =>
    child.on('close', (code, signal) => resolve(code ?? signal)).on('error', reject),
  );
  const [out, err, status] = await Promise.all([text(child.stdout), text(child.stderr), ended]);
  return { out, err, status };
}

/** Runs the built command line. */
export function airlake(words: string[], { env = {}, cwd = undefined, nodeFlags = [] } = {}) {
  return execute(process.execPath, [...nodeFlags, CLI, ...words], {
    cwd,
    // No test leaves the machine, and Node takes longer to read extra certificates than to start.
    env: { ...process.env, AIRLAKE_LAKE: '', NODE_EXTRA_CA_CERTS: '', ...env },
  });
}

/** Options for `airlake` under which the Nth change to the file system is killed, interrupted or finds the disk full. */
export function withFaultAt(fault: 'kill' | 'full' | 'SIGINT' | 'SIGTERM', step: number) {
  return {
    env: { FAULT: fault, FAULT_AT: step },
    nodeFlags: ['--require', join(__dirname, 'fault-at-step.cjs')],
  };
}
