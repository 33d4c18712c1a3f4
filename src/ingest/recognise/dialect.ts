import Papa from 'papaparse';

export const DELIMITERS = [',', '\t', ';', '|'];

export interface Dialect {
  delimiter: string;
  /** A space follows every delimiter, as in `1, "a, b"`. */
  spaced: boolean;
}

/** A line's fields, or why it has none: its last quotation is still open, or its quotes make no sense. */
export type Split = string[] | 'open' | 'malformed';

export function dialectOf(lines: string[], delimiter: string): Dialect {
  const bare = lines
    .map((line) => line.replace(/"[^"]*"/g, '""').trimEnd())
    .filter((line) => line.includes(delimiter));
  const isSpaced = (line: string): boolean =>
    line.split(delimiter).every((part, i) => i === 0 || /^( |$)/.test(part));
  const spacedLines = bare.filter((line) => line.includes(`${delimiter} `) && isSpaced(line));
  return { delimiter, spaced: spacedLines.length > bare.length / 2 };
}

export function splitterFor({ delimiter, spaced }: Dialect): (line: string) => Split {
  // The parser class, unlike Papa.parse, is cheap enough to call for each of millions of lines.
  const parser = new Papa.Parser({ delimiter, newline: '\n' });
  const quotedOrSpaced = new RegExp(`"[^"]*("|$)|[${delimiter}] `, 'g');
  function splitQuoted(line: string): Split {
    const { data, errors }: Papa.ParseResult<string[]> = parser.parse(
      withoutSpaceAfterLastQuote(line),
      0,
      false,
    );
    if (errors.length > 0) return errors.every(({ code }) => code === 'MissingQuotes') ? 'open' : 'malformed';
    return data.length === 1 && data[0] ? data[0] : 'malformed';
  }
  return (text) => {
    const line = spaced
      ? text.replace(quotedOrSpaced, (found) => (found[0] === '"' ? found : delimiter))
      : text;
    if (!line.includes('"')) return line.split(delimiter);
    const split = splitQuoted(line);
    if (typeof split !== 'string' || !line.includes('\\"')) return split;
    // R escapes a quote with a backslash. That comes second, because a field of OpenFlights ends in one.
    const unescaped = splitQuoted(line.replaceAll('\\"', '""'));
    return typeof unescaped === 'string' ? split : unescaped;
  };
}

/** Inside a quotation that is still open the spaces are text, and stay. */
function withoutSpaceAfterLastQuote(line: string): string {
  return line.endsWith(' ') && line.split('"').length % 2 === 1 ? line.replace(/" +$/, '"') : line;
}

export function isBlank(fields: string[]): boolean {
  // Ctrl-Z is the end-of-file mark of some Windows tools.
  return fields.every((field) => field.trim() === '' || field === '\x1a');
}

/** How many lines a quoted field may span. A stray quote costs its own line, never the ones after it. */
export const MOST_LINES_A_RECORD = 20;

export interface Span {
  text: string;
  split: Split;
  lines: number;
}

/** The record that starts on a line with an open quotation, if one of the next lines closes it properly. */
export function joinOpenLines(
  lines: string[],
  start: number,
  splitter: (line: string) => Split,
): Span | undefined {
  for (let end = start + 2; end <= Math.min(lines.length, start + MOST_LINES_A_RECORD); end++) {
    const text = lines.slice(start, end).join('\n');
    const split = splitter(text);
    if (split !== 'open') return split === 'malformed' ? undefined : { text, split, lines: end - start };
  }
  return undefined;
}
