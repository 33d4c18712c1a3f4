import { Refusal } from '../../shared/errors.js';
import { READABLE, refuseKnownBinary } from '../unpack/file-kind.js';
import { DELIMITERS, dialectOf, isBlank, joinOpenLines, splitterFor } from './dialect.js';
import type { Sample } from './layout.js';
import type { TextFile } from './text-file.js';

const SAMPLE_LINES = 500;

/** A file that describes data. Inside an archive it is passed over; on its own it is refused. */
export class NotData extends Refusal {}

/** The start of a file, split by each delimiter that it has. Refuses what is plainly no table. */
export async function samplesOf(file: TextFile): Promise<{ lines: string[]; samples: Sample[] }> {
  await refuseKnownBinary(file.path);
  const lines = await file.head(SAMPLE_LINES);
  refuseNonTables(lines);
  const found = DELIMITERS.filter((delimiter) => lines.some((line) => line.includes(delimiter)));
  return { lines, samples: found.map((delimiter) => sampleOf(lines, delimiter)) };
}

function refuseNonTables(lines: string[]): void {
  const start = lines.join('\n').trimStart().slice(0, 2000);
  if (start === '') throw new Refusal('it is empty. If it is a download, fetch it again.');
  if (/^<(!doctype|html|head|body|\?xml|!--|meta|script|div|h1|title)/i.test(start)) {
    throw new NotData('it is a web page (HTML), not data. A download may have failed; fetch it again.');
  }
  if (start.startsWith('version https://git-lfs')) {
    throw new Refusal('it is a Git LFS pointer, not the data. Run `git lfs pull` where you got it.');
  }
  if (/^\W*(SYS_)?FIELD_NAME\W+FIELD_DESC/i.test(start)) {
    throw new NotData(
      "it is BTS's field list, which describes a download. Load the data file that came with it.",
    );
  }
  if ((start.match(/[^\P{Cc}\t\n]/gu)?.length ?? 0) > start.length / 20) {
    throw new Refusal(`it is binary, not a text table. airlake reads ${READABLE}.`);
  }
}

function sampleOf(lines: string[], delimiter: string): Sample {
  const dialect = dialectOf(lines, delimiter);
  const split = splitterFor(dialect);
  const rows: Sample['rows'] = [];
  for (let index = 0; index < lines.length; ) {
    const text = lines[index] ?? '';
    const alone = { text, split: split(text), lines: 1 };
    const span = (alone.split === 'open' && joinOpenLines(lines, index, split)) || alone;
    if (typeof span.split !== 'string' && !isBlank(span.split))
      rows.push({ line: index + 1, text: span.text, fields: span.split });
    index += span.lines;
  }
  return { dialect, rows };
}
