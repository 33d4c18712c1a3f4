import type { DuckDBConnection } from '@duckdb/node-api';
import { identifier } from '../../shared/sql.js';
import { clausesOf, closing, type Edit, is, levelsOf, type Piece, splitAtCommas } from './syntax.js';

function selectedIn(level: Piece[]): Piece[][] {
  return clausesOf(level, 'select').flatMap((list) =>
    splitAtCommas(list.slice(is(list[0], 'distinct', 'all') ? (is(list[1], 'on') ? 3 : 1) : 0)),
  );
}

/** A star stands for several columns, which keep their own names. */
function hasStar(item: Piece[]): boolean {
  const isStar = (piece: Piece, index: number): boolean =>
    is(piece, '*') && (index === 0 || is(item[index - 1], '.'));
  return item.some(isStar) || levelsOf(item).some((level) => level.some((piece) => is(piece, 'columns')));
}

/** DuckDB's name for an expression, or undefined if it has an alias. What DuckDB cannot parse is its own name. */
async function nameOf(
  connection: DuckDBConnection,
  text: string,
  windows: string,
): Promise<string | undefined> {
  const result = await connection.runAndReadAll(
    `select tree ->> '$.statements[0].node.select_list[0].alias',
      case when tree ->> 'error' = 'false' then json_deserialize_sql(tree) end
    from (select json_serialize_sql($1::varchar) as tree)`,
    [`select ${text} ${windows}`],
  );
  const [alias, printed] = result.getRows()[0] ?? [];
  if (alias) return undefined;
  return typeof printed === 'string' ? printed.slice('SELECT '.length) : text.replace(/\s+/g, ' ');
}

/** Aliases that give each rewritten column the name it would have had. */
export async function keptNames(
  connection: DuckDBConnection,
  sql: string,
  levels: Piece[][],
  edits: Edit[],
): Promise<Edit[]> {
  const textOf = (pieces: Piece[]): string => sql.slice(pieces[0]?.start, pieces.at(-1)?.end);
  const aliases: Edit[] = [];
  for (const level of levels) {
    for (const item of selectedIn(level)) {
      const [start, end] = [item[0]?.start ?? 0, item.at(-1)?.end ?? 0];
      const isChanged = edits.some((edit) => edit.start >= start && edit.start < end);
      if (!isChanged || is(item.at(-2), 'as') || hasStar(item) || endsInAlias(item)) continue;
      const windows = clausesOf(level, 'window').find(([first]) => first && first.start > end);
      const name = await nameOf(connection, textOf(item), windows ? `window ${textOf(windows)}` : '');
      if (name !== undefined) aliases.push(closing(end, ` as ${identifier(name)} `));
    }
  }
  return aliases;
}

/** As in `listagg(…) within group (…) names`, which DuckDB cannot be asked about. */
function endsInAlias(item: Piece[]): boolean {
  const last = item.at(-1);
  return (
    is(item.at(-2), '(') &&
    (last?.kind === 'name' ||
      (last?.kind === 'word' &&
        !is(last, 'end', 'isnull', 'notnull', 'day', 'month', 'year', 'hour', 'minute', 'second')))
  );
}
