import type { Layout } from '../../recognise/layout.js';
import type { FilePass } from '../file-pass.js';
import type { Notation } from '../notation.js';
import { BATCH_ROWS, RowBatch, type VectorType } from './row-batch.js';
import { NO_PERIOD, RowPeriod } from './row-period.js';
import { RowScanner } from './row-scanner.js';

/** A batch ends after so many other lines, so that the process stays awake however few rows are plain. */
const MOST_OTHER_LINES = 256;
/** A shorter run of one period saves less than its query costs. */
const FEWEST_ROWS_A_RUN = 100_000;

/**
 * Gives the plain rows under one header in batches. Every other line goes to the pass's numbered rows.
 * The rows come in runs, one to a query. DuckDB is slow to sort rows into folders, so while a file keeps to one
 * period at a time, each is a run. Otherwise the rest of the file is.
 */
export class PlainFeed {
  readonly columns: [name: string, type: VectorType][];
  /** That of the current run, if it has only one. */
  period = NO_PERIOD;
  private readonly scanner: RowScanner;
  private readonly rowPeriod: RowPeriod;
  /** Unusual rows wait for a batch of their own, as a single one costs DuckDB all the corrections' steps. */
  private readonly unusual: RowBatch;
  private readonly holdsBack: boolean;
  private isMixed: boolean;
  private rowsInRun = 0;
  private hasRunEnded = false;
  private hasEnded = false;

  /** `goesOn` is asked before each batch. */
  constructor(
    private readonly pass: FilePass,
    private readonly layout: Layout,
    notation: Notation,
    private readonly goesOn: () => boolean,
  ) {
    const { dataset } = layout;
    this.scanner = new RowScanner(pass, layout, notation);
    this.columns = this.scanner.columns;
    this.rowPeriod = new RowPeriod(dataset, this.scanner.fields, this.scanner.batch);
    this.unusual = new RowBatch(this.columns.map(([, type]) => type));
    this.holdsBack = dataset.usual !== undefined;
    this.isMixed = notation.hasSwappedDates;
  }

  /** Reads the first batch of the next run, and says if there is one. */
  startRun(): boolean {
    if (this.hasEnded) return false;
    this.isMixed ||= this.hasRunEnded && this.rowsInRun < FEWEST_ROWS_A_RUN;
    this.period = NO_PERIOD;
    this.rowsInRun = 0;
    this.hasRunEnded = false;
    this.fill();
    if (this.hasRunEnded || this.period === NO_PERIOD) {
      this.isMixed = true;
      this.period = NO_PERIOD;
      this.hasRunEnded = false;
    }
    return !this.hasEnded || this.scanner.batch.size + this.unusual.size > 0;
  }

  /** Undefined at the end of the run. The caller must empty it before it asks again. */
  nextBatch(): RowBatch | undefined {
    const { unusual, scanner } = this;
    const { batch } = scanner;
    if (batch.size === 0 && !this.isOver()) {
      if (this.goesOn()) this.fill();
      else this.hasEnded = true;
    }
    if (unusual.size === BATCH_ROWS) return unusual;
    if (batch.size > 0) return batch;
    if (this.isOver()) return unusual.size > 0 ? unusual : undefined;
    scanner.addPlaceholder();
    return batch;
  }

  private isOver(): boolean {
    return this.hasEnded || this.hasRunEnded;
  }

  private fill(): void {
    const { pass, layout, scanner, unusual } = this;
    const { cursor, records, numbered } = pass;
    const { batch } = scanner;
    let otherLines = 0;
    while (batch.size < BATCH_ROWS && unusual.size < BATCH_ROWS && otherLines < MOST_OTHER_LINES) {
      if (!cursor.hasLine() || numbered.sections.at(-1) !== layout) {
        this.hasEnded = true;
        scanner.report();
        break;
      }
      if (!records.expects(layout) || !scanner.scanRow()) {
        pass.numberNext();
        otherLines++;
      } else if (this.isMixed || this.isInRun()) {
        records.hasSeenRow = true;
        this.rowsInRun++;
        if (scanner.keepRow() && this.holdsBack) batch.passLastRowTo(unusual);
      } else {
        scanner.dropRow();
        this.hasRunEnded = true;
        break;
      }
    }
    pass.onProgress();
  }

  private isInRun(): boolean {
    const period = this.rowPeriod.ofRow();
    if (this.period === NO_PERIOD) this.period = period;
    return period === this.period || period === NO_PERIOD;
  }
}
