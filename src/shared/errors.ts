/** A problem the user can fix. The CLI prints the message alone and exits with 1. */
export class UserError extends Error {
  override name = 'UserError';
}

/** A command, option or parameter that is wrong whatever the lake holds. The CLI exits with 2. */
export class UsageError extends UserError {
  override name = 'UsageError';
}

/** A file that will not be loaded. The message gives the cause; the caller adds the file's name. */
export class Refusal extends UserError {
  override name = 'Refusal';
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}

/** The code of an operating-system error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  if (typeof error !== 'object' || error === null || !('syscall' in error && 'code' in error))
    return undefined;
  return String(error.code);
}

/** Node, DuckDB and the bzip2 decoder each say it in their own words. */
export function isDiskFull(error: unknown): boolean {
  return (
    !(error instanceof UserError) &&
    /ENOSPC|EDQUOT|EFBIG|no space left|file too large|quota exceeded/i.test(messageOf(error))
  );
}
