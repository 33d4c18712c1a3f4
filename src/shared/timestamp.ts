const WRITTEN = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d)(?:\.(\d+))?Z?$/;

/**
 * An engine's text for a timestamp, as every result has it: `2008-03-08T14:15:00Z`, with decimals only where
 * they are not zero. Text that no calendar of four-digit years has, such as `infinity`, stays as it is.
 */
export function isoTimestamp(written: string): string {
  const [, day, clock, decimals = ''] = WRITTEN.exec(written) ?? [];
  if (day === undefined) return written;
  const digits = decimals.replace(/0+$/, '');
  return `${day}T${clock}${digits && `.${digits.padEnd(3, '0')}`}Z`;
}
