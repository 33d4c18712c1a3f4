import { type Dataset, tableOf } from '../../datasets/dataset.js';
import type { OverlapRule } from '../../datasets/read-options.js';
import { scanOf, type Workbench } from '../../engines/workbench.js';
import { allColumns, type Column } from '../../schema/table.js';
import { inBatches } from '../../shared/concurrency.js';
import { listOf } from '../../shared/text.js';
import type { Doubt, Source } from '../../store/manifest.js';
import { arrivals } from './arrivals.js';
import { compare, type Known } from './comparison.js';
import { doubtInWords } from './doubt.js';
import { gatherEvidence } from './evidence.js';
import { arePartsOfOneWrite, isSameDownload } from './kinship.js';
import { Sides } from './sides.js';
import { knownOfOwners, ownersApart } from './survey.js';
import { type Action, judge } from './verdict.js';

/** With fewer, looking at all together costs more than it spares, and only the first is known to be apart. */
export const MANY_SOURCES = 4;
/** DuckDB limits how many queries one union may have. */
const SOURCES_A_STATEMENT = 100;

/** `rows` is a query with the table's columns, those of the partition included, and an `id` that rises through all sources. */
export interface SourceRows {
  source: Source;
  rows: string;
  /** No look-up changes them, so they are cheap to read again. */
  isAsStored: boolean;
}

const GONE = 'select old_id from settled where old_id is not null';

/**
 * The records of some sources, each once. Those taken in so far are `held`, where `owner` is the place of the
 * source that a row counts for. A cohort is the rows whose files had the same columns, which are therefore compared
 * alike. Copying whole rows costs more than comparing them, so they stay in their files wherever they can.
 */
export class HeldRows {
  readonly doubts: Doubt[] = [];
  private readonly sources: Source[] = [];
  private readonly cohorts: Known[] = [];
  private readonly columns: Column[];

  constructor(
    private readonly bench: Workbench,
    private readonly dataset: Dataset,
  ) {
    this.columns = allColumns(tableOf(dataset));
  }

  /** Takes in the sources, oldest first, and returns a query for their records. */
  async fill(all: SourceRows[]): Promise<string> {
    const apart = await this.holdFirst(all);
    let brought: string | undefined;
    for (const [owner, next] of all.entries()) {
      if (apart.has(owner)) {
        this.sources.push(next.source);
        continue;
      }
      if (brought)
        await this.bench.run(`insert into held by name ${brought}; delete from held where id in (${GONE})`);
      brought = await this.add(next);
    }
    return brought ? `from held anti join settled on id = old_id union all by name ${brought}` : 'from held';
  }

  /** Returns the places of the sources that it holds. */
  private async holdFirst(all: SourceRows[]): Promise<Set<number>> {
    if (all.length >= MANY_SOURCES) return this.holdThoseApart(all);
    const { source, rows, isAsStored } = all[0] as SourceRows;
    // The last source is never added to `held`, so with two it does not change.
    const kind = isAsStored && all.length <= 2 ? 'view' : 'table';
    await this.bench.run(`create ${kind} held as select *, 0 as owner, 0 as cohort from (${rows})`);
    this.cohorts.push(await this.knownOf(source, 'held'));
    return new Set([0]);
  }

  /** Most parts of a table have no key in common with another, and nothing to settle. Returns their places. */
  private async holdThoseApart(all: SourceRows[]): Promise<Set<number>> {
    const { bench, dataset } = this;
    await bench.run(
      `create table held as select 0::bigint as id, 0 as owner, 0 as cohort, * from (${scanOf([], this.columns)})`,
    );
    const owned = all.map(({ rows }, owner) => `select *, ${owner} as owner from (${rows})`);
    for (const some of inBatches(owned, SOURCES_A_STATEMENT))
      await bench.run(`insert into held by name ${some.join(' union all ')}`);
    const sources = all.map(({ source }) => source);
    const known = await knownOfOwners(bench, dataset, sources, 'held');
    const apart = await ownersApart(bench, dataset, sources, known);
    const cohorts = known.map((columns, owner) => (apart.has(owner) ? this.cohortOf(columns) : 'null'));
    await bench.run(`
      update held set cohort = [${cohorts.join(', ')}][owner + 1];
      delete from held where cohort is null`);
    return apart;
  }

  private async knownOf(source: Source, table: string): Promise<Known> {
    const [known] = await knownOfOwners(this.bench, this.dataset, [source], table);
    return known as Known;
  }

  /** Settles which held rows are gone, and returns a query for the rows that the source brings. */
  private async add({ source, rows, isAsStored }: SourceRows): Promise<string> {
    const owner = this.sources.push(source) - 1;
    await this.bench.run(`
      ${isAsStored ? '' : `create or replace table completed as ${rows};`}
      create or replace view incoming as ${isAsStored ? rows : 'from completed'};
      create or replace table settled (old_id bigint, new_id bigint, cohort integer)`);
    const known = await this.knownOf(source, '(select *, 0 as owner from incoming)');
    const compared = source.options.overlap === 'add' ? [] : await this.sidesAgainst(source, known);
    // All equal rows are paired first, so that none is taken for a revision of a row in another cohort.
    const isClear = [];
    for (const sides of compared) isClear.push(await sides.pairEqualRows());
    for (const [index, sides] of compared.entries())
      await this.settle(source, sides, isClear[index] === true);
    await this.dropWithdrawn(source);
    const partners = compared.map(({ cohort }) => {
      const old = this.cohorts[cohort] as Known;
      return { cohort, known: old, joined: this.cohortOf(new Set([...old, ...known])) };
    });
    const kept = await arrivals(this.bench, this.dataset, { known, cohort: this.cohortOf(known) }, partners);
    return `select *, ${owner} as owner from (${kept})`;
  }

  /** The cohorts that have most columns in common with the file come first, as their pairs are the surest. */
  private async sidesAgainst(source: Source, known: Known): Promise<Sides[]> {
    const rivals = this.ownersWhere((earlier) => !arePartsOfOneWrite(earlier, source));
    const found: Sides[] = [];
    for (const [cohort, old] of this.cohorts.entries()) {
      const sides = await Sides.of(
        this.bench,
        this.dataset,
        cohort,
        rivals,
        compare(this.dataset, old, known),
      );
      if (sides) found.push(sides);
    }
    return found.sort((a, b) => b.comparison.content.length - a.comparison.content.length);
  }

  private async settle(source: Source, sides: Sides, arePairsClear: boolean): Promise<void> {
    const rule: OverlapRule | undefined = source.options.overlap;
    if (rule) return void (await this.act(rule, sides));
    const evidence = await gatherEvidence(sides);
    const verdict = judge(evidence, sides.comparison);
    const isClear = (await this.act(verdict.action, sides)) && (arePairsClear || verdict.action === 'add');
    const unsure = verdict.unsure ?? (isClear ? undefined : evidence.routes ? 'airports' : 'partners');
    if (!unsure) return;
    const cause = doubtInWords(unsure, evidence, sides.comparison, await this.namesOfEarlier(sides));
    this.doubts.push({ sourceId: source.id, cause });
  }

  /** Returns whether every row that inherits columns has the partner that it should. */
  private async act(action: Action, sides: Sides): Promise<boolean> {
    const { sums, hasFinerKey, onlyOld } = sides.comparison;
    const keysOf = (side: 'old' | 'new', rows: string): string =>
      `select key from ${rows} where is_new = ${side === 'new'}`;
    switch (action) {
      case 'match':
        return true;
      case 'add':
        await sides.forgetPairs();
        return true;
      case 'new-are-totals':
        await sides.giveWay('new', keysOf('old', sides.open));
        return true;
      case 'old-are-totals':
        await sides.giveWay('old', keysOf('new', sides.open));
        return !onlyOld.some((name) => this.dataset.addsUp?.sums?.includes(name));
      case 'replace':
        // A total must not inherit the month or the carrier of one of its parts.
        if (sums.length === 0 || !(hasFinerKey.old || hasFinerKey.new)) await sides.pairRevisedRows();
        await sides.giveWay('old', keysOf('new', sides.table));
        return true;
      case 'revise': {
        await this.bench.run(`create or replace table revised as ${keysOf('new', sides.open)}`);
        const isClear = await sides.pairRevisedRows();
        // Rows that can be summed are one figure together, which a revision may split in another way.
        if (sums.length > 0) await sides.giveWay('old', 'select key from revised');
        return isClear;
      }
    }
  }

  /** A download that repeats most of an earlier one of the same period takes the place of all of it. */
  private async dropWithdrawn(source: Source): Promise<void> {
    const earlier = this.ownersWhere((other) => isSameDownload(this.dataset, other, source));
    await this.bench.run(`
      insert into settled (old_id)
      with rows as (select id, id in (${GONE}) as is_repeated from held where ${earlier})
      select id from rows where not is_repeated and (select count_if(is_repeated) * 2 > count(*) from rows)`);
  }

  /** A condition on `held` for the rows of those earlier sources that pass the test. */
  private ownersWhere(test: (earlier: Source) => boolean): string {
    const owners = this.sources.slice(0, -1).flatMap((earlier, owner) => (test(earlier) ? [owner] : []));
    return owners.length > 0 ? `owner in (${owners.join(', ')})` : 'false';
  }

  private cohortOf(known: Known): number {
    const found = this.cohorts.findIndex(
      (other) => other.size === known.size && [...known].every((name) => other.has(name)),
    );
    return found >= 0 ? found : this.cohorts.push(known) - 1;
  }

  private async namesOfEarlier({ table }: Sides): Promise<string> {
    const owners = await this.bench.rows<{ owner: number }>(`
      select distinct owner from held join ${table} using (id) where key in (select key from ${table} where is_new) order by 1`);
    const names = owners.map(({ owner }) => this.sources[owner]?.name ?? '');
    return listOf(names.length > 3 ? [...names.slice(0, 2), `${names.length - 2} more files`] : names);
  }
}
