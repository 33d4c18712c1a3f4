import { parse } from 'yaml';
import { messageOf } from '../shared/errors.js';

/** A parameter in a header: its type, alone or with what differs from that type. */
export type DeclaredParameter =
  string | { type: string; description?: string; choices?: string[]; default?: string | number | boolean };

/** Makes the error for a fault in a file, from words that follow the file's name. */
export type Wrong = (what: string) => Error;

/** Reports and steps both start with a comment in YAML that declares them. */
export function splitHeader<Header>(text: string, wrong: Wrong): { header: Partial<Header>; sql: string } {
  const [, comment, query] = /^\s*\/\*(.*?)\*\/(.*)$/s.exec(text.replaceAll('\r\n', '\n')) ?? [];
  if (comment === undefined || query === undefined)
    throw wrong('does not start with a /* comment */ that declares it');
  try {
    return { header: parse(comment) ?? {}, sql: query.trim().replace(/;$/, '') };
  } catch (error) {
    throw wrong(`has a header that is not YAML: ${messageOf(error).split('\n')[0]}`);
  }
}
