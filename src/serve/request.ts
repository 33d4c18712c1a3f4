import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type { Visit } from './visit.js';

export interface Env {
  Bindings: HttpBindings;
  Variables: { visit: Visit };
}

/** Of a name that is given twice the last counts, as on the command line. */
export function queryOf(context: Context<Env>): Record<string, string> {
  return Object.fromEntries(new URL(context.req.url).searchParams);
}
