/** A token, or a pair of brackets with what is between them. `start` and `end` are places in the query. */
export interface Piece {
  kind: 'word' | 'name' | 'string' | 'number' | 'sign' | 'brackets';
  /** A word in lower case, a string's value, a sign, or the opening bracket. */
  text: string;
  start: number;
  end: number;
  inside: Piece[];
}

/** A word with round brackets after it. */
export interface Call {
  name: Piece;
  brackets: Piece;
  args: Piece[][];
  /** What stands before and after it, within the same brackets. */
  previous: Piece | undefined;
  following: Piece[];
}

/** Puts `text` in place of the query from `start` to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
  /** It ends what stands before it. */
  closes?: boolean;
}

const TOKEN =
  /\s+|--[^\n\r]*|(?<string>'[^']*(?:''[^']*)*')|(?<name>"(?:[^"]|"")*"|[eE]'(?:[^'\\]|\\.|'')*'|(?<tag>\$[A-Za-z_]*\$).*?\k<tag>)|(?<word>[\p{L}_][\p{L}\p{N}_$]*)|(?<number>\d[\d_]*(?:\.\d*)?(?:[eE][+-]?\d+)?)|(?<sign>::|\|\||\/\*|.)/suy;
const KINDS = ['string', 'name', 'word', 'number', 'sign'] as const;

/** DuckDB's comments nest. */
function endOfComment(sql: string, start: number): number {
  let depth = 0;
  for (const mark of sql.slice(start).matchAll(/\/\*|\*\//g)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return start + mark.index + 2;
  }
  return sql.length;
}

/**
 * Just enough of a query's shape to change it in place. DuckDB's own tree will not do: it has no tree for
 * Athena's syntax, does not say where an expression ends, and prints `100e0` back as a decimal.
 * Brackets that do not pair up give no pieces, and DuckDB then says what is wrong.
 */
export function piecesOf(sql: string): Piece[] {
  const whole: Piece = { kind: 'brackets', text: '', start: 0, end: sql.length, inside: [] };
  const open = [whole];
  for (let start = 0, end = 0; start < sql.length; start = end) {
    TOKEN.lastIndex = start;
    const groups = TOKEN.exec(sql)?.groups ?? {};
    end = TOKEN.lastIndex;
    const token = sql.slice(start, end);
    const kind = KINDS.find((candidate) => groups[candidate] !== undefined);
    const current = open.at(-1) ?? whole;
    if (token === '/*') end = endOfComment(sql, start);
    else if (/^[([{]$/.test(token)) {
      const brackets: Piece = { kind: 'brackets', text: token, start, end, inside: [] };
      current.inside.push(brackets);
      open.push(brackets);
    } else if (/^[)\]}]$/.test(token)) {
      if (open.pop() === whole) return [];
      current.end = end;
    } else if (kind) {
      const text = kind === 'string' ? token.slice(1, -1).replaceAll("''", "'") : token.toLowerCase();
      current.inside.push({ kind, text, start, end, inside: [] });
    }
  }
  return open.length === 1 ? whole.inside : [];
}

/** Whether it is one of these words, signs or brackets; a string that reads the same is not. */
export function is(piece: Piece | undefined, ...texts: string[]): boolean {
  return piece !== undefined && piece.kind !== 'string' && texts.includes(piece.text);
}

/** These pieces, then the inside of every pair of brackets among them, at any depth. */
export function levelsOf(pieces: Piece[]): Piece[][] {
  return [pieces, ...pieces.flatMap(({ inside }) => (inside.length > 0 ? levelsOf(inside) : []))];
}

export function splitAtCommas(pieces: Piece[]): Piece[][] {
  const parts: Piece[][] = [[]];
  for (const piece of pieces) {
    if (is(piece, ',')) parts.push([]);
    else parts.at(-1)?.push(piece);
  }
  return parts.filter((part) => part.length > 0);
}

export function callsIn(level: Piece[]): Call[] {
  return level.flatMap((name, index) => {
    const brackets = level[index + 1];
    if (name.kind !== 'word' || !brackets || !is(brackets, '(')) return [];
    const [previous, following] = [level[index - 1], level.slice(index + 2, index + 5)];
    return [{ name, brackets, args: splitAtCommas(brackets.inside), previous, following }];
  });
}

/** The value of a string, or of several joined by `||`. */
export function constantText(pieces: Piece[] = []): string | undefined {
  const strings = pieces.filter((piece) => !is(piece, '||'));
  const isConstant = strings.length > 0 && strings.every(({ kind }) => kind === 'string');
  return isConstant ? strings.map(({ text }) => text).join('') : undefined;
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function closing(at: number, text: string): Edit {
  return { ...insertion(at, text), closes: true };
}

/**
 * Takes edits from the outside in, and so closes what meets at one place from the inside out.
 * Line breaks are kept, so that an error names the line that the user wrote.
 */
export function edited(sql: string, edits: Edit[]): string {
  const nested = [
    ...edits.filter(({ closes }) => closes).reverse(),
    ...edits.filter(({ closes }) => !closes),
  ];
  let [result, done] = ['', 0];
  for (const { start, end, text } of nested.sort((a, b) => a.start - b.start || a.end - b.end)) {
    result += sql.slice(done, start) + text + sql.slice(start, end).replace(/[^\n]/g, '');
    done = end;
  }
  return result + sql.slice(done);
}

const CLAUSES = [
  'where',
  'having',
  'window',
  'qualify',
  'order',
  'limit',
  'offset',
  'fetch',
  'union',
  'intersect',
  'except',
  ';',
];

function endsClause(piece: Piece, index: number, level: Piece[]): boolean {
  const previous = level[index - 1];
  if (is(previous, '.', 'as')) return false;
  if (is(piece, 'from')) return !is(previous, 'distinct');
  return is(piece, 'group') ? !is(previous, 'within') : is(piece, ...CLAUSES);
}

/** What follows each `keyword`, up to the next clause. */
export function clausesOf(level: Piece[], keyword: string): Piece[][] {
  return level.flatMap((piece, index) => {
    if (!is(piece, keyword) || is(level[index - 1], '.', 'as')) return [];
    const rest = level.slice(index + 1);
    const end = rest.findIndex(endsClause);
    return [end < 0 ? rest : rest.slice(0, end)];
  });
}
