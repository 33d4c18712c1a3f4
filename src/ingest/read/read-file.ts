import { rm, stat } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { UNPARTITIONED } from '../../schema/period.js';
import { Refusal } from '../../shared/errors.js';
import type { Layout } from '../recognise/layout.js';
import type { LineCursor } from '../recognise/line-cursor.js';
import { correctionNotes, findingNotes } from './cleaning-notes.js';
import { FilePass } from './file-pass.js';
import { fieldsInFile, withFieldsOfAll } from './in-file.js';
import { judgeRows } from './judged-rows.js';
import { type Notation, NotationEvidence } from './notation.js';
import { mayHavePlainRows, type PlainRows, writePlainRows } from './plain/plain-rows.js';
import type { LocalPiece, Reading, ReadJob, StoredRows } from './reading.js';

/** A file whose evidence keeps changing is read to its end before the next try. */
const MOST_EARLY_RESTARTS = 3;

interface Scanned {
  pass: FilePass;
  plain: PlainRows[];
  notation: Notation;
  notes: string[];
}

/** Reads a file of any dataset, and gives each row that fails its line, reason and original text. */
export function readFile(job: ReadJob): Promise<Reading> {
  return job.file.withCursor(async (cursor) => {
    const { bench, layout } = job;
    const { dataset } = layout;
    const { pass, plain, notation, notes } = await scan(job, cursor);
    job.onProgress();
    await pass.numberAgain(plain.flatMap(({ handedBack }) => handedBack));
    const { numbered } = pass;
    const rowsRead = plain.reduce((sum, { count }) => sum + count, numbered.count);
    if (rowsRead === 0)
      throw new Refusal('it has a header but no rows. If it is a download, fetch it again.');
    const whole = withFieldsOfAll(layout, numbered.sections);
    const judged =
      numbered.count > 0
        ? await judgeRows({ ...job, layout: whole }, numbered, notation, rowsRead)
        : undefined;

    const parts = [...plain, judged].filter((part) => part !== undefined);
    const pieces = piecesOf(parts);
    const queries = parts.flatMap(({ query }) => query ?? []);
    if (queries.length === parts.length)
      await bench.run(`create view rows as ${queries.join(' union all ')}`);
    if (dataset.extract) {
      const { table, fromSource } = dataset.extract;
      const { path } = await bench.writeParquet(fromSource, table);
      pieces.push({ table, partition: UNPARTITIONED, paths: [path] });
    }
    const corrections = correctionsOf(parts);
    return {
      pieces,
      rowsRead,
      rejected: judged?.rejected ?? 0,
      duplicates: judged?.duplicates ?? 0,
      rejectsPath: judged?.rejectsPath,
      corrections,
      notes: [
        ...notes,
        ...correctionNotes(dataset, corrections, pass.cells.mender.examples),
        ...(await findingNotes(bench, dataset)),
      ],
      fields: fieldsInFile(whole).map(({ name }) => name),
    };
  });
}

/**
 * Only the whole file settles how it writes numbers and dates. Plain rows are written on a guess, and the pass
 * starts again if the evidence turns against it.
 */
async function scan(job: ReadJob, cursor: LineCursor): Promise<Scanned> {
  const { bench, file, layout, options } = job;
  const { size } = await stat(file.path);
  let guess = new NotationEvidence().leaning(options, []);
  for (let restarts = 0, isSettled = false; ; restarts++) {
    cursor.seek(1);
    const pass = new FilePass(cursor, layout, bench.newPath(), () => job.onProgress(cursor.bytesRead / size));
    const inShares = (): string[] => [...pass.cells.mender.inShares].sort();
    let better: Notation | undefined;
    const goesOn = (): boolean => {
      if (isSettled || restarts >= MOST_EARLY_RESTARTS) return true;
      const leaning = pass.evidence.leaning(options, inShares(), guess);
      if (!isDeepStrictEqual(leaning, guess)) better ??= leaning;
      return better === undefined;
    };
    const plain: PlainRows[] = [];
    for (let next: Layout | undefined = layout; next; ) {
      const rows =
        mayHavePlainRows(next) && (await writePlainRows({ ...job, layout: next }, pass, guess, goesOn));
      if (rows) plain.push(rows);
      next = better === undefined ? await pass.numberUntilLong(mayHavePlainRows) : undefined;
    }
    if (better === undefined) {
      const notes = pass.notes();
      const { delimiter } = layout.dialect;
      const settled = pass.evidence.settle(options, delimiter, Boolean(layout.dataset.addsUp), notes);
      const notation = { ...settled, inShares: inShares() };
      if (plain.length === 0 || isDeepStrictEqual(notation, guess)) return { pass, plain, notation, notes };
      if (isSettled) throw new Error(`${job.name}: two passes disagree on how it writes numbers and dates.`);
      isSettled = true;
      better = notation;
    }
    guess = better;
    const unwanted = [pass.numbered.path, ...piecesOf(plain).flatMap(({ paths }) => paths)];
    await Promise.all(unwanted.map((path) => rm(path, { force: true })));
  }
}

function piecesOf(parts: StoredRows[]): LocalPiece[] {
  const byPartition = new Map<string, LocalPiece>();
  for (const piece of parts.flatMap(({ pieces }) => pieces)) {
    const earlier = byPartition.get(piece.partition)?.paths ?? [];
    byPartition.set(piece.partition, { ...piece, paths: [...earlier, ...piece.paths] });
  }
  return [...byPartition.values()].sort((a, b) => (a.partition < b.partition ? -1 : 1));
}

function correctionsOf(parts: StoredRows[]): Record<string, number> {
  const totals: Record<string, number> = {};
  for (const [name, rows] of parts.flatMap(({ corrections }) => Object.entries(corrections)))
    totals[name] = (totals[name] ?? 0) + rows;
  return Object.fromEntries(Object.entries(totals).filter(([, rows]) => rows > 0));
}
