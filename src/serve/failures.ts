import { UserError } from '../shared/errors.js';

export class NotFound extends UserError {}

export class Forbidden extends UserError {}

export class TimeUp extends UserError {}

/** The browser has gone, so nobody reads the reply. */
export class Cancelled extends UserError {}

export type FailureStatus = 400 | 403 | 404 | 500 | 504;

export function statusOf(error: unknown): FailureStatus {
  if (error instanceof NotFound) return 404;
  if (error instanceof Forbidden) return 403;
  if (error instanceof TimeUp) return 504;
  return error instanceof UserError ? 400 : 500;
}
