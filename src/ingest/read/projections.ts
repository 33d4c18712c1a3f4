import { identifier, type Replacement, replacing } from '../../shared/sql.js';

/** A query that grows by one `select` at a time, each over the last. */
export class Projections {
  private structs = 0;

  constructor(public sql: string) {}

  /** `added` are expressions with their aliases. */
  add(replaced: Replacement[], added: string[] = []): void {
    if (replaced.length + added.length === 0) return;
    this.sql = `select ${[`*${replacing(replaced)}`, ...added].join(', ')} from (${this.sql})`;
  }

  /** For a change to few rows. Each `case` costs DuckDB a pass over all rows, so the columns share one, as a struct. */
  replaceWhere(when: string, replaced: Replacement[]): void {
    if (replaced.length === 0) return;
    const struct = `changed_${this.structs++}`;
    const packed = (sqlOf: (replacement: Replacement) => string): string =>
      `struct_pack(${replaced.map((one) => `${identifier(one[0])} := ${sqlOf(one)}`).join(', ')})`;
    const [changed, same] = [packed(([, sql]) => sql), packed(([name]) => identifier(name))];
    this.add([], [`case when ${when} then ${changed} else ${same} end as ${struct}`]);
    this.add(replaced.map(([name]) => [name, `struct_extract(${struct}, '${name}')`]));
  }
}
