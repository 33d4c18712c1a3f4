import { createReadStream } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import type { QueryResult } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import { FORMATS, type Format, formatOfFile, writeResult } from '../output/formats.js';
import { systemCodeOf, UsageError } from '../shared/errors.js';
import { putInPlace } from '../shared/files.js';
import { withScratch } from '../shared/scratch.js';
import { byteSize, counted } from '../shared/text.js';
import type { Context } from './context.js';

export interface OutputFlags {
  format?: Format;
  out?: string;
}

export interface Answer {
  result: QueryResult;
  notes?: string[];
  /** Said if the result has no rows. */
  whyEmpty?: string;
  sheetBy?: string;
}

export function withOutputFlags(command: Command): Command {
  return command
    .addOption(new Option('--format <format>', 'how to write the result (default: table)').choices(FORMATS))
    .option('--out <file>', 'write to a file; its extension implies the format');
}

export function formatFrom({ format, out }: OutputFlags): Format {
  return format ?? (out === undefined ? 'table' : formatOfFile(out));
}

/** The result is written aside first, so that a failure half-way leaves no partial file and prints no partial table. */
export async function answer(
  context: Context,
  flags: OutputFlags,
  ask: (snapshot: Snapshot) => Promise<Answer>,
): Promise<void> {
  const format = formatFrom(flags);
  const { out } = flags;
  const toTerminal = out === undefined && process.stdout.isTTY;
  if (toTerminal && (format === 'xlsx' || format === 'parquet')) {
    throw new UsageError(`${format} is not text. Add --out result.${format}.`);
  }
  const lake = await context.openLake();
  if (out !== undefined) lake.requireOutside(out);
  await withScratch(tmpdir(), async (scratch) => {
    const path = join(scratch, 'result');
    const said = await lake.read(async (snapshot) => {
      const { result, notes = [], whyEmpty, sheetBy } = await ask(snapshot);
      const rows = await writeResult(result, format, path, {
        sheetBy,
        forExcel: out !== undefined,
        terminalWidth: toTerminal ? process.stdout.columns || 120 : undefined,
        note: (message) => notes.push(message),
      });
      if (rows === 0 && whyEmpty) notes.push(whyEmpty);
      if (out !== undefined) notes.push(`Wrote ${counted(rows, 'row')} to ${out}.`);
      const { bytesScanned } = snapshot.engine;
      return bytesScanned ? [...notes, `Athena scanned ${byteSize(bytesScanned)}.`] : notes;
    });
    context.terminal.clearProgress();
    await (out === undefined
      ? print(createReadStream(path, { highWaterMark: 1 << 20 }))
      : putInPlace(path, out));
    for (const message of said) context.terminal.note(message);
  });
}

export async function print(content: NodeJS.ReadableStream | string): Promise<void> {
  await pipeline(typeof content === 'string' ? [content] : content, process.stdout, { end: false }).catch(
    (error: unknown) => {
      // The reader, such as `head`, has seen enough.
      if (systemCodeOf(error) !== 'EPIPE') throw error;
    },
  );
}
