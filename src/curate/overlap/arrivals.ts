import { type Dataset, tableOf } from '../../datasets/dataset.js';
import type { Workbench } from '../../engines/workbench.js';
import { allColumns } from '../../schema/table.js';
import { identifier, type Replacement, replacing } from '../../shared/sql.js';
import { type Known, recomputedIn } from './comparison.js';

/** A cohort in which incoming rows may have partners. */
export interface Partners {
  cohort: number;
  known: Known;
  /** The cohort of a row made of two. */
  joined: number;
}

/**
 * A query for the rows of `incoming` that do not give way, each with its `cohort`. A pair becomes one row:
 * the later file's values, and the earlier row's in the columns that the file lacks.
 */
export async function arrivals(
  bench: Workbench,
  dataset: Dataset,
  { known, cohort }: Omit<Partners, 'joined'>,
  partners: Partners[],
): Promise<string> {
  const recomputed = recomputedIn(dataset);
  const lacking = allColumns(tableOf(dataset))
    .map(({ name }) => name)
    .filter((name) => !known.has(name) && !recomputed.some((field) => field.name === name));
  // It is a table because two large joins in one query can run out of memory.
  await bench.run(`
    create or replace table partners as
    select new_id, ${['cohort', ...lacking].map((name) => `held.${identifier(name)}`).join(', ')}
    from settled left join held on id = old_id where new_id is not null`);

  const inherited = lacking.map((name): Replacement => {
    const column = identifier(name);
    const stating = partners.filter((old) => old.known.has(name)).map((old) => old.cohort);
    return [
      name,
      `if(list_contains([${stating.join(', ')}], old.cohort), old.${column}, coalesce(old.${column}, new.${column}))`,
    ];
  });
  const cohorts = partners.map((old) => `when old.cohort = ${old.cohort} then ${old.joined}`);
  const anew = recomputed.map(
    ({ name, compute }): Replacement => [name, `if(is_paired, ${compute}, ${identifier(name)})`],
  );
  return `
    select * exclude (is_paired)${replacing(anew)} from (
      select new.*${replacing(inherited)}, old.cohort is not null as is_paired,
        case when old.cohort is null then ${cohort} ${cohorts.join(' ')} end as cohort
      from incoming as new left join partners as old on new_id = new.id
      where new_id is null or is_paired
    )`;
}
