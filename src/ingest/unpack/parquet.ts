import { statSync } from 'node:fs';
import { Workbench } from '../../engines/workbench.js';
import { isDiskFull, messageOf, Refusal } from '../../shared/errors.js';
import { withScratch } from '../../shared/scratch.js';
import { identifier, literal, pathPattern } from '../../shared/sql.js';
import { instantColumns } from '../recognise/instant-columns.js';
import type { UnpackAllowance } from './limits.js';

const CHECK_SIZE_EVERY_MS = 200;
/** pandas' row numbers, which it puts last. */
const INDEX_COLUMN = /^__(index_level_\d+|null_dask_index)__$/;

/** From midnight in any zone between Hawaii and New Zealand, this leads to the same date in UTC. */
const INTO_THE_DAY = 'interval 810 minutes';

interface ParquetColumn {
  column_name: string;
  column_type: string;
  /** A time that was turned into UTC when it was written. */
  is_instant: boolean;
}

/** A column as the publishers would write it, so that clean rows are plain ones. */
async function asText(
  bench: Workbench,
  scan: string,
  { column_name, column_type, is_instant }: ParquetColumn,
): Promise<string> {
  const column = identifier(column_name);
  const holdsForAll = async (condition: string): Promise<boolean> =>
    (await bench.rows(`select 1 from ${scan} where not (${condition}) limit 1`)).length === 0;
  if (column_type === 'BOOLEAN') return `cast(${column} as integer)`;
  if (/^(DOUBLE|FLOAT)$/.test(column_type)) {
    // pandas makes decimals of whole numbers as soon as one is missing.
    const number = `nullif(${column}, 'nan')`;
    return (await holdsForAll(`${number} = trunc(${number}) and abs(${number}) < 1e15`))
      ? `cast(${number} as bigint)`
      : number;
  }
  if (!/^TIMESTAMP[ A-Z_]*$/.test(column_type)) return column;
  const time = `cast(${column} as timestamp)`;
  if (instantColumns([column_name]).length > 0) return is_instant ? `${time} || 'Z'` : time;
  if (is_instant) {
    // Spark writes a date as the UTC of its own zone's midnight, which east of Greenwich is the day before.
    const second = `epoch(cast(${time} + ${INTO_THE_DAY} as time))`;
    const { isMidnight } = await bench.row<{ isMidnight: boolean | null }>(
      `select max(${second}) - min(${second}) <= 3600 and max(${second} % 900) = 0 as "isMidnight" from ${scan}`,
    );
    if (isMidnight) return `cast(${time} + ${INTO_THE_DAY} as date)`;
  }
  return (await holdsForAll(`${time} = cast(${time} as date)`)) ? `cast(${time} as date)` : time;
}

async function copyWithin(
  bench: Workbench,
  query: string,
  path: string,
  allowance: UnpackAllowance,
): Promise<number> {
  const size = (): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  let largest = 0;
  const watch = setInterval(() => {
    largest = Math.max(largest, size());
    if (largest > allowance.remaining) bench.connection.interrupt();
  }, CHECK_SIZE_EVERY_MS);
  try {
    return await bench.run(`copy (${query}) to ${literal(path)} (format csv, header, use_tmp_file false)`);
  } finally {
    clearInterval(watch);
    allowance.spend(Math.max(largest, size()));
  }
}

/**
 * Writes a Parquet file as CSV, so that it meets the same checks as any other file. Row N is on line N + 1.
 * `isPackedAsOurs`: DuckDB wrote it with Zstandard, as airlake does and as few others ask it to.
 */
export function parquetAsCsv(
  path: string,
  csvPath: string,
  scratch: string,
  allowance: UnpackAllowance,
): Promise<{ rows: number; isPackedAsOurs: boolean }> {
  const file = pathPattern(path);
  const scan = `read_parquet(${file}, hive_partitioning = false, binary_as_string = true)`;
  return withScratch(scratch, (folder) =>
    Workbench.use(folder, async (bench) => {
      try {
        await bench.run("set TimeZone = 'UTC'");
        const described = await bench.rows<ParquetColumn>(`
          select column_name, column_type, column_type = 'TIMESTAMP WITH TIME ZONE'
            or column_name in (select name from parquet_schema(${file}) where type = 'INT96') as is_instant
          from (select *, row_number() over () as place from (describe select * from ${scan})) order by place`);
        const columns = [];
        for (const column of described) {
          if (INDEX_COLUMN.test(column.column_name)) continue;
          columns.push(`${await asText(bench, scan, column)} as ${identifier(column.column_name)}`);
        }
        const ours = await bench.rows(`
          select 1 from parquet_file_metadata(${file}), parquet_metadata(${file})
          where created_by like 'DuckDB%' and compression = 'ZSTD' limit 1`);
        const rows = await copyWithin(bench, `select ${columns.join(', ')} from ${scan}`, csvPath, allowance);
        return { rows, isPackedAsOurs: ours.length > 0 };
      } catch (error) {
        if (error instanceof Refusal || isDiskFull(error)) throw error;
        const [cause = ''] = messageOf(error).replaceAll(path, 'it').split('\n');
        throw new Refusal(
          `it is a Parquet file that is damaged or cut off (${cause.slice(0, 120)}). Fetch or write it again.`,
        );
      }
    }),
  );
}
