import { join } from 'node:path';
import { asObjects } from '../../src/engines/engine.js';
import { LocalLake } from '../../src/local/local-lake.js';
import { listRejects, listSources } from '../../src/status/listings.js';
import { file, newFolder } from './files.js';

const coolers: (() => Promise<void>)[] = [];
afterAll(() => Promise.all(coolers.map((cool) => cool())));

/** A local lake with shorthands that return rows as objects. */
export class TestLake extends LocalLake {
  constructor(folder = join(newFolder(), 'lake')) {
    super(folder);
  }

  /** For a lake that many tests read: until its test file ends, they share one DuckDB for each of its states. */
  shared() {
    let release: () => void;
    const kept = this.keptWarm(
      () =>
        new Promise<void>((resolve) => {
          release = resolve;
        }),
    );
    coolers.push(() => {
      release();
      return kept;
    });
    return this;
  }

  /** Ingests files given as name and content, in that order. */
  add(files: Record<string, string | Buffer>, options = {}) {
    return this.ingest(
      Object.entries(files).map(([name, content]) => file(name, content)),
      options,
    );
  }

  async rows(sql: string) {
    return asObjects(await this.sql(sql));
  }

  async column(sql: string) {
    return (await this.sql(sql)).rows.map(([value]) => value);
  }

  async answer(report: string, parameters = {}) {
    return asObjects(await this.report(report, parameters));
  }

  manifest() {
    return this.read(async ({ manifest }) => manifest);
  }

  async sources() {
    return asObjects(listSources(await this.manifest()));
  }

  async rejects() {
    return asObjects(await this.read((snapshot) => listRejects(snapshot)));
  }
}

/** A new lake with these files, none of which may be refused. */
export async function lakeWith(files: Record<string, string | Buffer>, options = {}) {
  const lake = new TestLake();
  expect((await lake.add(files, options)).refused).toEqual([]);
  return lake;
}

/** As `lakeWith`, for a lake that many tests read. */
export async function sharedLakeWith(files: Record<string, string | Buffer>) {
  return (await lakeWith(files)).shared();
}

/** Why one file is refused; the lake must stay empty. */
export async function refusalOf(name: string, content: string | Buffer, options = {}) {
  const lake = new TestLake();
  const { refused } = await lake.add({ [name]: content }, options);
  expect(await lake.sources()).toEqual([]);
  expect(refused).toHaveLength(1);
  return refused[0].cause;
}
