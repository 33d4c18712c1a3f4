import type { Dataset } from '../../datasets/dataset.js';
import type { Workbench } from '../../engines/workbench.js';
import { identifier } from '../../shared/sql.js';
import type { Comparison } from './comparison.js';

function hashOf(expressions: string[]): string {
  return `hash(${['0', ...expressions].join(', ')})`;
}

export function hashed(names: string[]): string {
  return hashOf(names.map(identifier));
}

/**
 * Rows of the lake and of a later file, reduced to hashes of what is compared. Decisions go to the table
 * `settled`: two ids for rows that are one record, or one id for a row that gives way.
 */
export class Sides {
  private constructor(
    readonly bench: Workbench,
    readonly table: string,
    readonly cohort: number,
    readonly comparison: Comparison,
  ) {}

  /** Sets the rows of one cohort of `held` that meet the condition `rivals` against `incoming`. Undefined if no two can be one record. */
  static async of(
    bench: Workbench,
    dataset: Dataset,
    cohort: number,
    rivals: string,
    comparison: Comparison,
  ): Promise<Sides | undefined> {
    const { cell, key, marks, content, sums, onlyOld, onlyNew } = comparison;
    const old = `held where cohort = ${cohort} and ${rivals}`;
    const common = hashed(comparison.canCompareAirports ? key : cell);
    const shared = `select 1 from ${old} and ${common} in (select ${common} from incoming) limit 1`;
    if ((await bench.rows(shared)).length === 0) return undefined;

    const ends = Object.keys(dataset.airportCodes ?? {}).map(identifier);
    const select = (isNew: boolean, own: string[]): string => `
      select ${isNew} as is_new, id, ${hashed(cell)} as cell, ${hashed(key)} as key, ${hashed(marks)} as marks,
        ${hashed(content)} as content, ${hashed(own)} as own,
        ${hashOf(content.map((name) => `${identifier(name)} is null`))} as gaps,
        ${comparison.canCompareAirports ? 'null' : `[${ends.join(', ')}]`} as route
        ${sums.map((name) => `, ${identifier(name)}`).join('')}`;
    const table = `sides_${cohort}`;
    await bench.run(
      `create or replace table ${table} as ${select(false, onlyOld)} from ${old} union all ${select(true, onlyNew)} from incoming`,
    );
    return new Sides(bench, table, cohort, comparison);
  }

  /** The rows on which nothing is decided yet. */
  get open(): string {
    return `(select * from ${this.table} anti join (select unnest([old_id, new_id]) as id from settled) using (id))`;
  }

  /** This cohort's rows and the file's, less those of the file that another cohort has taken. */
  get all(): string {
    return `(
      select side.*, taken.id is not null as is_paired from ${this.table} as side
      left join (select unnest([old_id, new_id]) as id, cohort from settled) as taken using (id)
      where coalesce(taken.cohort, ${this.cohort}) = ${this.cohort})`;
  }

  /** Pairs equal rows, as often as both sides have them. Returns whether it was clear which goes with which. */
  pairEqualRows(): Promise<boolean> {
    return this.pair(['key', 'content'], 'own', this.comparison.onlyNew.length > 0);
  }

  /** Pairs rows of one key whatever their figures, first those with the same marks. Returns as `pairEqualRows`. */
  async pairRevisedRows(): Promise<boolean> {
    const brought = 'if(is_new, hash(own, content), own)';
    const isClear = await this.pair(['key', 'marks'], brought, true);
    return (await this.pair(['key'], brought, true)) && isClear;
  }

  async forgetPairs(): Promise<void> {
    await this.bench.run(`delete from settled where cohort = ${this.cohort}`);
  }

  /** One side's open rows give way wherever `others`, a query of keys, has their key. */
  async giveWay(side: 'old' | 'new', others: string): Promise<void> {
    await this.bench.run(`
      insert into settled (${side}_id, cohort)
      select id, ${this.cohort} from ${this.open} where is_new = ${side === 'new'} and key in (${others})`);
  }

  /** `brought` is what a row adds to its partner. The choice of partner matters only if both add something. */
  private async pair(by: string[], brought: string, newBringsAny: boolean): Promise<boolean> {
    const { bench } = this;
    const columns = by.join(', ');
    const ids = 'min(if(is_new, null, id)) as old_id, min(if(is_new, id, null)) as new_id';
    // Most rows have just one possible partner, and need no sorting.
    await bench.run(`
      create or replace table alike as
      select ${columns}, ${ids}, count(*) > 2 as has_choice from ${this.open}
      group by ${columns} having old_id is not null and new_id is not null;
      create or replace table candidates as
      select is_new, id, ${columns}, ${brought} as brought
      from ${this.open} semi join (from alike where has_choice) using (${columns});
      insert into settled (old_id, new_id, cohort)
      select old_id, new_id, ${this.cohort} from alike where not has_choice
      union all
      select ${ids}, ${this.cohort}
      from (select *, row_number() over (partition by is_new, ${columns} order by id) as place from candidates)
      group by ${columns}, place having count(*) = 2;
      drop table alike`);
    if (!newBringsAny || this.comparison.onlyOld.length === 0) return true;
    const unclear = await bench.rows(`
      select count_if(not is_new) as old_rows, count_if(is_new) as new_rows,
        count(distinct brought) filter (not is_new) > 1 as old_differ, count(distinct brought) filter (is_new) > 1 as new_differ
      from candidates group by ${columns}
      having old_differ and (new_differ or old_rows > new_rows) or new_differ and new_rows > old_rows limit 1`);
    return unclear.length === 0;
  }
}
