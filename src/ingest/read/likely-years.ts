import { open } from 'node:fs/promises';
import { TRAFFIC_YEARS } from '../../datasets/common.js';
import { splitterFor } from '../recognise/dialect.js';
import type { Layout } from '../recognise/layout.js';
import type { TextFile } from '../recognise/text-file.js';
import { suppliedValue } from './in-file.js';

const FIRST_LINES = 100;
const LAST_BYTES = 8192;

async function lastLines(path: string): Promise<string[]> {
  const handle = await open(path);
  try {
    const position = Math.max(0, (await handle.stat()).size - LAST_BYTES);
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(LAST_BYTES), { position });
    return buffer
      .toString('utf8', 0, bytesRead)
      .split(/[\r\n]+/)
      .slice(1);
  } finally {
    await handle.close();
  }
}

/** The years of a file's flights, guessed from its two ends. A wrong guess costs only time. */
export async function likelyYears(file: TextFile, layout: Layout): Promise<[first: number, last: number]> {
  const [earliest, latest] = TRAFFIC_YEARS;
  const split = splitterFor(layout.dialect);
  const rows = [...(await file.head(FIRST_LINES)), ...(await lastLines(file.path))].map((line) =>
    split(line),
  );
  const years = ['year', 'flight_date']
    .flatMap((name) => [
      suppliedValue(layout, name),
      ...rows.map((row) => row[layout.columns.get(name)?.index ?? -1]),
    ])
    .map((text) => Number(/\d{4}/.exec(text ?? '')?.[0]))
    .filter((year) => year >= earliest && year <= latest);
  return years.length > 0 ? [Math.min(...years), Math.max(...years)] : [earliest, earliest];
}
