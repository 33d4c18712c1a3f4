import { type DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { literal } from '../shared/sql.js';

/** With what DuckDB does not count, and Node's share, this takes up to 1.7 GB. A new account's largest Lambda has 3. */
const MEMORY_LIMIT = '900MB';
/** A function that was registered cannot be dropped, so no DuckDB serves for ever. */
const MOST_USES = 40;
const IDLE_MS = 1000;

/** Lambda has no home folder or network to install extensions from, and none is needed. */
export const NO_EXTENSIONS = { autoinstall_known_extensions: 'false', autoload_known_extensions: 'false' };

interface Spare {
  instance: DuckDBInstance;
  /** For making it as new. */
  keeper: DuckDBConnection;
  threads: number;
  uses: number;
  closing?: NodeJS.Timeout;
}

const spares = new Set<Spare>();

/**
 * Lends an empty DuckDB to one piece of work at a time. Starting one costs more than building a small partition,
 * so one that has served without an error is emptied and kept for a moment.
 */
export async function withEmptyDuckDB<T>(
  spillFolder: string,
  threads: number,
  work: (connect: () => Promise<DuckDBConnection>) => Promise<T>,
): Promise<T> {
  const spare = (await reused(spillFolder, threads)) ?? (await started(spillFolder, threads));
  const connect = async (): Promise<DuckDBConnection> => {
    const connection = await spare.instance.connect();
    await connection.run('use bench');
    return connection;
  };
  try {
    const result = await work(connect);
    await spare.keeper.run('detach bench; reset disabled_optimizers');
    keep(spare);
    return result;
  } catch (error) {
    close(spare);
    throw error;
  }
}

const NEW_DATABASE = `attach ':memory:' as bench`;

async function started(spillFolder: string, threads: number): Promise<Spare> {
  const instance = await DuckDBInstance.create(':memory:', {
    ...NO_EXTENSIONS,
    memory_limit: MEMORY_LIMIT,
    threads: String(threads),
    temp_directory: spillFolder,
  });
  const keeper = await instance.connect();
  await keeper.run(NEW_DATABASE);
  return { instance, keeper, threads, uses: 0 };
}

async function reused(spillFolder: string, threads: number): Promise<Spare | undefined> {
  // Changing an instance's threads gives all freed memory back to the system, which costs more than starting one.
  const spare = [...spares].find((some) => some.threads === threads);
  if (!spare) return undefined;
  spares.delete(spare);
  clearTimeout(spare.closing);
  try {
    await spare.keeper.run(`set temp_directory = ${literal(spillFolder)}; ${NEW_DATABASE}`);
    return spare;
  } catch {
    // One that has spilled cannot move to another folder.
    close(spare);
    return undefined;
  }
}

function keep(spare: Spare): void {
  if (++spare.uses >= MOST_USES) {
    close(spare);
    return;
  }
  spares.add(spare);
  spare.closing = setTimeout(() => close(spare), IDLE_MS).unref();
}

function close(spare: Spare): void {
  spares.delete(spare);
  spare.keeper.closeSync();
  spare.instance.closeSync();
}
