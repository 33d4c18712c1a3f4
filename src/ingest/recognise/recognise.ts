import type { Dataset } from '../../datasets/dataset.js';
import { DATASETS, datasetNamed } from '../../datasets/index.js';
import { Refusal } from '../../shared/errors.js';
import { listOf } from '../../shared/text.js';
import { refuseKnownBinary } from '../unpack/file-kind.js';
import { DELIMITERS, dialectOf, isBlank, joinOpenLines, splitterFor } from './dialect.js';
import { type Candidate, type Layout, type Sample, valuesByField } from './layout.js';
import { matchHeader, namedColumns, unmetNeeds } from './match-header.js';
import { matchShape } from './match-shape.js';
import type { TextFile } from './text-file.js';

const SAMPLE_LINES = 500;
/** How far down a header is looked for, below titles and export details. */
const HEADER_ROWS = 20;

/** A file that describes data. Inside an archive it is passed over; on its own it is refused. */
export class NotData extends Refusal {}

/** A table that is none of the datasets. */
export class Unrecognised extends Refusal {}

/** Works out from its content which dataset a file is and how to read it, or refuses it with the cause. */
export async function recognise(file: TextFile, datasetName?: string): Promise<Layout> {
  await refuseKnownBinary(file.path);
  const lines = await file.head(SAMPLE_LINES);
  refuseNonTables(lines);
  const datasets = datasetName === undefined ? DATASETS : [datasetNamed(datasetName)];
  const isNamed = datasetName !== undefined;
  const samples = DELIMITERS.filter((delimiter) => lines.some((line) => line.includes(delimiter))).map(
    (delimiter) => sampleOf(lines, delimiter),
  );

  const byHeader = headerCandidates(datasets, samples);
  const candidates =
    byHeader.length > 0
      ? byHeader
      : samples.flatMap((sample) => datasets.flatMap((dataset) => matchShape(dataset, sample, isNamed)));
  candidates.sort((a, b) => b.score - a.score);

  const doubts: string[] = [];
  for (const candidate of candidates) {
    const { dataset } = candidate.layout;
    const doubt =
      isNamed || candidate.rows.length === 0 ? undefined : dataset.doubt?.(valuesByField(candidate));
    if (doubt === undefined) return candidate.layout;
    doubts.push(
      `It has columns of ${dataset.title}, but ${doubt}. To read it as ${dataset.title} anyway, pass --dataset ${dataset.name}.`,
    );
  }
  if (doubts.length > 0) throw new Unrecognised(`not recognised. ${[...new Set(doubts)].join(' ')}`);
  throw new Unrecognised(whyUnrecognised(datasets, samples, lines));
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
    throw new Refusal(
      'it is binary, not a text table. airlake reads CSV and .dat files, .xlsx, .zip, .gz and .bz2.',
    );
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

/** All readings of the topmost line that is a header of some dataset. */
function headerCandidates(datasets: readonly Dataset[], samples: Sample[]): Candidate[] {
  const headers = samples
    .flatMap((sample) => sample.rows.slice(0, HEADER_ROWS).map((row) => ({ sample, row })))
    .filter(({ row }) => row.fields.length > 1)
    .sort((a, b) => a.row.line - b.row.line);
  for (const { sample, row } of headers) {
    const candidates = datasets.flatMap((dataset) => matchHeader(dataset, sample, row) ?? []);
    if (candidates.length > 0) return candidates;
  }
  return [];
}

function whyUnrecognised(datasets: readonly Dataset[], samples: Sample[], lines: string[]): string {
  const nearMisses = samples.flatMap(({ rows }) =>
    rows
      .slice(0, HEADER_ROWS)
      .flatMap(({ fields }) =>
        datasets.map((dataset) => ({ dataset, columns: namedColumns(dataset, fields) })),
      ),
  );
  const most = Math.max(0, ...nearMisses.map(({ columns }) => columns.size));
  if (most >= 2) {
    const lacks = nearMisses
      .filter(({ columns }) => columns.size === most)
      .map(({ dataset, columns }) => `as ${dataset.title} it lacks ${listOf(unmetNeeds(dataset, columns))}`);
    return `columns are missing: ${[...new Set(lacks)].slice(0, 2).join('; ')}. Download it again with those columns.`;
  }
  const first = lines.findIndex((line) => line.trim() !== '');
  const expected =
    datasets.length === 1
      ? `those of ${datasets[0]?.title}`
      : 'those of any dataset that `airlake ingest --help` lists';
  return `not recognised: neither its header nor its rows are ${expected}. Line ${first + 1} starts: ${lines[first]?.slice(0, 80)}`;
}
