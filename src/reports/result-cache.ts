import { tablesNamedIn } from '../curate/tables.js';
import { fingerprint } from '../shared/fingerprint.js';
import { BUILD_ID } from '../shared/package-root.js';
import { type Manifest, versionOf } from '../store/manifest.js';
import { readJson, type Storage } from '../store/storage.js';

const PREFIX = 'reports/cache/';
/** These rows follow from that table alone, so a new month of flights need not run the T-100 reports again. */
const MONTHS_OF_ONE_TABLE = /\btraffic_months\b[^();']*\btable_name = '(\w+)'/g;

/** All that a query's result depends on. With `partition`, that one month of the traffic tables. */
export function inputsOf({ tables }: Manifest, sql: string, partition?: string): unknown {
  const versions = tablesNamedIn(sql.replace(MONTHS_OF_ONE_TABLE, '$1')).map(({ name, period }) =>
    period && partition !== undefined ? tables[name]?.[partition]?.inputs : versionOf(tables, name),
  );
  return [sql, versions];
}

/** Keeps each piece of work under a fingerprint of its inputs, so that only what changed is done again. */
export class ResultCache {
  private readonly used = new Set<string>();

  constructor(private readonly storage: Storage) {}

  keyOf(name: string, inputs: unknown): string {
    return `${PREFIX}${name}.${fingerprint([BUILD_ID, inputs])}.json`;
  }

  /** `work` may write files of its own under `name`: the old entry goes first, so none vouches for half of them. */
  async get<T>(
    name: string,
    inputs: unknown,
    work: () => Promise<T>,
    isIntact: (kept: T) => boolean = () => true,
  ): Promise<T> {
    const key = this.keyOf(name, inputs);
    this.used.add(key);
    const kept = await readJson<T>(this.storage, key);
    if (kept !== undefined && isIntact(kept)) return kept;
    await this.deleteWhere((other) => other.startsWith(`${PREFIX}${name}.`));
    const made = await work();
    await this.storage.write(key, JSON.stringify(made));
    return made;
  }

  deleteUnused(): Promise<void> {
    return this.deleteWhere((key) => !this.used.has(key));
  }

  private async deleteWhere(isStale: (key: string) => boolean): Promise<void> {
    await this.storage.delete((await this.storage.list(PREFIX)).map(({ key }) => key).filter(isStale));
  }
}
