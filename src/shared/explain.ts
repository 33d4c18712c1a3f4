import { isDiskFull, messageOf, systemCodeOf, UserError } from './errors.js';

function isFromAws(error: unknown): error is Error {
  if (!(error instanceof Error)) return false;
  return (
    '$metadata' in error ||
    /^(Credentials|Token)ProviderError$/.test(error.name) ||
    error.message === 'Region is missing'
  );
}

/** What to tell the user of any failure. */
export function explain(error: unknown): string {
  const message = messageOf(error);
  if (error instanceof UserError) return message;
  if (isDiskFull(error)) {
    return `The disk is full (${message.split('\n')[0]}). The lake is as it was; free some space and run the command again.`;
  }
  if (isFromAws(error)) {
    return `AWS: ${message} (${error.name}). Check AWS_PROFILE, AWS_REGION and your permissions; docs/aws.md lists them.`;
  }
  if (systemCodeOf(error)) return `${message}. Check the path and its permissions.`;
  const detail =
    process.env.AIRLAKE_DEBUG && error instanceof Error ? error.stack : 'Set AIRLAKE_DEBUG=1 to see where.';
  return `Unexpected failure: ${message}\n${detail}`;
}
