import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { stateOf } from '../engines/snapshot.js';
import type { Lake } from '../pipeline/lake.js';
import { contentNotes } from '../pipeline/status-notes.js';
import { systemCodeOf, UserError } from '../shared/errors.js';
import { appFor } from './app.js';
import { Service, type Settings } from './service.js';

const LOOPBACK = '127.0.0.1';
const USUAL_PORT = 8747;
const PORTS_TRIED = 20;
/** The address holds the whole of a query. */
const LONGEST_HEAD = 1_000_000;

async function listen(server: Server, wanted: number | undefined): Promise<number> {
  for (let port = wanted ?? USUAL_PORT; ; port++) {
    try {
      await once(server.listen(port, LOOPBACK), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (error) {
      const code = systemCodeOf(error);
      if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
      if (wanted === undefined && port < USUAL_PORT + PORTS_TRIED) continue;
      throw new UserError(
        `Port ${port} is ${code === 'EACCES' ? 'not open to this user' : 'in use'}. Choose another with --port, or any free one with --port 0.`,
      );
    }
  }
}

/** Serves the lake until `whileUp` ends, then stops every query that is still running. */
export function serveLake(
  lake: Lake,
  settings: Settings & { port?: number },
  whileUp: (address: string) => Promise<void>,
): Promise<void> {
  const service = new Service(lake, settings);
  const listener = getRequestListener(appFor(service).fetch, { overrideGlobalObjects: false });
  const server = createServer({ maxHeaderSize: LONGEST_HEAD }, listener);
  return lake.keptWarm(async () => {
    const manifest = await lake.read(async (snapshot) => snapshot.manifest);
    const port = await listen(server, settings.port);
    try {
      for (const note of contentNotes(manifest)) settings.observer.note(note);
      // The first page finds DuckDB started and the names read, where that is free.
      if (!lake.isBilled) void service.directoryOf(stateOf(manifest));
      await whileUp(`http://${LOOPBACK}:${port}/`);
    } finally {
      server.close().closeAllConnections();
      await service.stop();
    }
  });
}
