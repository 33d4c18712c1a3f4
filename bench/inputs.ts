import { execFileSync } from 'node:child_process';
import { closeSync, createReadStream, openSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import type { Month } from '../src/schema/period.js';
import { EXPO_HEADER, inventFlights } from '../tools/sample/flights.js';

/** As many as the US had in 2008. */
export const FLIGHTS_A_DAY = 19_682;

export function writeInventedFlights(path: string, months: Month[], flightsADay: number): Promise<void> {
  function* text(): Generator<string> {
    yield `${EXPO_HEADER}\n`;
    for (const month of months) yield* inventFlights(month, flightsADay);
  }
  return writeFile(path, text());
}

export function bzip2(flag: '-zc' | '-dc', from: string, to: string): void {
  const output = openSync(to, 'w');
  execFileSync('bzip2', [flag, from], { stdio: ['ignore', output, 'inherit'] });
  closeSync(output);
}

/** The same flights again in later years. Four apart, a leap day stays one. */
export function writeRepeated(csv: string, path: string, times: number, yearsApart = 4): Promise<void> {
  async function* text(): AsyncGenerator<string> {
    yield `${EXPO_HEADER}\n`;
    for (let copy = 0; copy < times; copy++) {
      let lines = '';
      for await (const line of createInterface(createReadStream(csv))) {
        if (/^\d{4},/.test(line))
          lines += `${Number(line.slice(0, 4)) + yearsApart * copy}${line.slice(4)}\n`;
        if (lines.length < 1e6) continue;
        yield lines;
        lines = '';
      }
      yield lines;
    }
  }
  return writeFile(path, text());
}
