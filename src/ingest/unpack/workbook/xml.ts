import { LIMITS } from '../limits.js';

// A workbook's XML is scanned here because a sheet has millions of cells: the quickest parser on npm took
// seven times as long over them as one regular expression.

/** Names come without their prefix. */
export interface XmlReader {
  open(name: string, attributes: Record<string, string | undefined>): void;
  close?(name: string): void;
  text?(text: string): void;
  /** May read whole elements from this place itself. Gives the place after them. */
  shortcut?(xml: string, at: number): number;
}

const TOKEN =
  /([^<]+)(?=<)|<(\/?)(?:[\w.-]+:)?([\w.-]+)((?:[\s/][^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*)?)>|<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^>]*>/sy;
const ATTRIBUTE = /\s*(?:[\w.-]+:)?([\w.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const CHARACTERS_A_STEP = 100_000;

function decoded(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(\d+|x[\da-f]+)|(\w+));/gi, (whole, code?: string, name = '') =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name) ?? whole),
  );
}

function attributesIn(text: string): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (let found = ATTRIBUTE.exec(text); found; found = ATTRIBUTE.exec(text))
    attributes[found[1] ?? ''] = decoded(found[2] ?? found[3] ?? '');
  return attributes;
}

/** Gives what is left after the last whole token. */
function scan(xml: string, reader: XmlReader, opened: string[]): string {
  for (let at = 0; ; at = TOKEN.lastIndex) {
    const start = reader.shortcut?.(xml, at) ?? at;
    TOKEN.lastIndex = start;
    const token = TOKEN.exec(xml);
    if (!token) return xml.slice(start);
    const [, text, slash, name, attributes = '', verbatim] = token;
    if (name === undefined) {
      reader.text?.(verbatim ?? decoded(text ?? ''));
      continue;
    }
    if (!slash) {
      if (opened.push(name) > LIMITS.xmlDepth) throw new Error(`<${name}> is never closed`);
      reader.open(name, attributesIn(attributes));
    }
    if (slash || attributes.endsWith('/')) {
      if (opened.pop() !== name) throw new Error(`</${name}> is out of place`);
      reader.close?.(name);
    }
  }
}

/** Reads a document a step at a time, and pauses after each. */
export async function* stepsThrough(bytes: AsyncIterable<Buffer>, reader: XmlReader): AsyncGenerator<void> {
  const decoder = new TextDecoder();
  const opened: string[] = [];
  let rest = '';
  let enough = CHARACTERS_A_STEP;
  for await (const chunk of bytes) {
    rest += decoder.decode(chunk, { stream: true });
    if (rest.length < enough) continue;
    rest = scan(rest, reader, opened);
    if (rest.length > LIMITS.lineLength) throw new Error('its XML has a tag or a text without end');
    // A long token is then scanned a few times, not at every step.
    enough = 2 * rest.length + CHARACTERS_A_STEP;
    yield;
  }
  if (scan(rest, reader, opened).trim() !== '' || opened.length > 0) throw new Error('its XML ends too soon');
  yield;
}

export async function readXml(bytes: AsyncIterable<Buffer>, reader: XmlReader): Promise<void> {
  for await (const _ of stepsThrough(bytes, reader));
}
