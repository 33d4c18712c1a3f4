import { type Dataset, tableOf } from '../datasets/dataset.js';
import { numberInYear, parsePartition, WHOLE_YEAR } from '../schema/period.js';
import type { Column } from '../schema/table.js';
import { literal, pathPattern } from '../shared/sql.js';
import type { Doubt, Piece, Source } from '../store/manifest.js';
import type { Builder, Built } from './builder.js';
import { changesBy, completed, type Step } from './completion.js';
import { HeldRows, MANY_SOURCES, type SourceRows } from './overlap/held-rows.js';

const IDS_A_FILE = 2 ** 32;
const ROW_NUMBER: Column = { name: 'file_row_number', type: 'bigint', description: '' };
const WITH_ROW_NUMBER = 'hive_partitioning = false, file_row_number = true';

export interface SourcePiece extends Piece {
  source: Source;
  /** What the loaded look-ups add to it. */
  steps: Step[];
}

export function asItIs({ keys, rows, shape, source }: SourcePiece): Built {
  return { keys, rows, shape, rowsBySource: { [source.id]: rows } };
}

async function changesAny({ bench }: Builder, rows: string, steps: Step[]): Promise<boolean> {
  for (const step of steps) if ((await bench.rows(changesBy(rows, step))).length > 0) return true;
  return false;
}

/** The pieces that can hold the same records, oldest first: those of one partition, or of a whole year. */
export class Merge {
  private readonly sources: Source[];
  private readonly keys: string[];
  private merged: Promise<{ rows: string; doubts: Doubt[] }> | undefined;

  constructor(
    private readonly dataset: Dataset,
    readonly pieces: SourcePiece[],
    /** The version of the time zones that the rows' UTC times are to follow. */
    private readonly zones?: string,
  ) {
    this.sources = [...new Set(pieces.map(({ source }) => source))];
    this.keys = pieces.flatMap(({ keys }) => keys);
  }

  /** The records that lie in one partition, each once. */
  async build(builder: Builder, partition: string): Promise<Built> {
    const [only] = this.pieces.length === 1 ? this.pieces : [];
    if (only) return this.complete(builder, only);
    this.merged ??= this.merge(builder);
    const { rows, doubts } = await this.merged;
    const { period } = this.dataset;
    const inPartition = period
      ? `${rows} where coalesce(${period}, ${WHOLE_YEAR}) = ${numberInYear(parsePartition(partition))}`
      : rows;
    const counts = await builder.bench.rows<{ owner: number; rows: number }>(
      `select owner, count(*) as rows from ${inPartition} group by owner order by owner`,
    );
    const hasPieceHere = ({ sourceId }: Doubt): boolean =>
      this.pieces.some((piece) => piece.partition === partition && piece.source.id === sourceId);
    return {
      ...(await builder.write(await this.timed(builder, `select * from ${inPartition}`))),
      rowsBySource: Object.fromEntries(counts.map(({ owner, rows }) => [this.sources[owner]?.id, rows])),
      doubts: doubts.some(hasPieceHere) ? doubts.filter(hasPieceHere) : undefined,
    };
  }

  private async complete(builder: Builder, piece: SourcePiece): Promise<Built> {
    await this.exposeLookUps(builder);
    const rows = await builder.scan(piece.keys, tableOf(this.dataset).columns);
    if (piece.zones === this.zones && !(await changesAny(builder, rows, piece.steps)))
      return builder.copy(asItIs(piece));
    return {
      ...(await builder.write(await this.timed(builder, completed(rows, piece.steps)))),
      rowsBySource: asItIs(piece).rowsBySource,
    };
  }

  /** It comes last, because a row made of two, or with a new airport code, may have other times than its pieces. */
  private async timed(builder: Builder, rows: string): Promise<string> {
    if (this.pieces.every(({ zones }) => zones === undefined) && this.zones === undefined) return rows;
    const { year } = parsePartition(this.pieces[0]?.partition ?? '');
    return (await builder.timer([year, year]))(rows);
  }

  private async merge(builder: Builder): Promise<{ rows: string; doubts: Doubt[] }> {
    await this.exposeLookUps(builder);
    const held = new HeldRows(builder.bench, this.dataset);
    const all: SourceRows[] = [];
    for (const source of this.sources) all.push(await this.rowsOfSource(builder, source));
    const records = await held.fill(all);
    if (new Set(this.pieces.map(({ partition }) => partition)).size === 1)
      return { rows: `(${records})`, doubts: held.doubts };
    // The year's other partitions are each built by a DuckDB of their own.
    const path = builder.lastingPath();
    await builder.bench.run(`copy (${records}) to ${literal(path)} (format parquet)`);
    return { rows: `read_parquet(${pathPattern(path)}, hive_partitioning = false)`, doubts: held.doubts };
  }

  private async rowsOfSource(builder: Builder, source: Source): Promise<SourceRows> {
    const { period } = this.dataset;
    const scans: string[] = [];
    let isAsStored = true;
    for (const { keys, steps, partition } of this.pieces.filter((piece) => piece.source === source)) {
      const stored = (await Promise.all(keys.map((key) => this.withIds(builder, key)))).join(' union all ');
      // The rows of many sources are copied in any case, so asking would spare nothing.
      const isChanged =
        this.sources.length >= MANY_SOURCES ? steps.length > 0 : await changesAny(builder, stored, steps);
      isAsStored &&= !isChanged;
      const inPath = period && parsePartition(partition);
      const added = inPath
        ? `, ${inPath.year} as year, nullif(${numberInYear(inPath)}, ${WHOLE_YEAR}) as ${period}`
        : '';
      scans.push(`select *${added} from (${isChanged ? completed(stored, steps) : stored})`);
    }
    return { source, rows: scans.join(' union all '), isAsStored };
  }

  private async withIds(builder: Builder, key: string): Promise<string> {
    const scan = await builder.scan([key], [...tableOf(this.dataset).columns, ROW_NUMBER], WITH_ROW_NUMBER);
    return `select * exclude (file_row_number), ${this.keys.indexOf(key) * IDS_A_FILE} + file_row_number as id from (${scan})`;
  }

  private async exposeLookUps(builder: Builder): Promise<void> {
    for (const name of new Set(this.pieces.flatMap(({ steps }) => steps.map(({ lookUp }) => lookUp))))
      await builder.exposeNamed(name);
  }
}
