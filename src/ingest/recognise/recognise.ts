import type { Dataset } from '../../datasets/dataset.js';
import { DATASETS, datasetsMeantBy, WITH_PERSONAL_DATA } from '../../datasets/index.js';
import { Refusal } from '../../shared/errors.js';
import { listOf } from '../../shared/text.js';
import { columnsUsed, notesOn, refuseUnknownHeaders } from './hint-notes.js';
import { type Candidate, HEADER_ROWS, type Hints, type Layout, type Sample } from './layout.js';
import { matchHeader } from './match-header.js';
import { matchShape } from './match-shape.js';
import { type Remedy, remedyFor, whyWithoutRemedy, whyWithRemedy } from './missing-columns.js';
import { datasetByOwnHeaders, whereToGet, whyOtherProduct } from './other-product.js';
import { samplesOf } from './sample.js';
import type { TextFile } from './text-file.js';
import { bestOf, doubtAbout, fits, journeysBeside, leaveJoinedColumns } from './weigh.js';

export { NotData } from './sample.js';

/** A table that is none of the datasets. */
export class Unrecognised extends Refusal {}

/** A table that would load with more options. The message ends where the command is to follow. */
export class NeedsOptions extends Unrecognised {
  constructor(
    message: string,
    readonly remedy: Remedy,
  ) {
    super(message);
  }
}

export interface Recognition extends Layout {
  /** The hints that apply to this file. */
  used: Required<Hints>;
  notes: string[];
}

interface Search {
  samples: Sample[];
  datasets: readonly Dataset[];
  /** The dataset that the user named, which is not doubted. */
  named?: Dataset;
  hints: Hints;
}

interface Findings {
  /** The readings of the header, whether or not they have all that their dataset needs. */
  all: Candidate[];
  /** Those that have. */
  fitting: Candidate[];
  doubts: Map<Candidate, string | undefined>;
  best: Candidate[];
}

/** Works out from its content which dataset a file is and how to read it, or refuses it with the cause. */
export async function recognise(
  file: TextFile,
  datasetName?: string,
  hints: Hints = {},
): Promise<Recognition> {
  const { lines, samples } = await samplesOf(file);
  const datasets = datasetName === undefined ? DATASETS : datasetsMeantBy(datasetName);
  const named = datasetName === undefined ? undefined : datasets[0];
  return recogniseAmong({ samples, datasets, named, hints }, lines);
}

function recogniseAmong(search: Search, lines: string[]): Recognition {
  const { samples, named, hints } = search;
  const findings = weighAll(search);
  const [best, ...equals] = findings.best;
  const columns = best ? columnsUsed(best, hints) : {};

  // Flights stay flights with weather or fares joined on, and a user who names dataset and columns has looked.
  const isSure = best?.layout.dataset.addsUp && findings.doubts.get(best) === undefined;
  const isMapped = named && Object.keys(columns).length > 0;
  const otherProduct = isSure || isMapped ? undefined : whyOtherProduct(samples);
  if (otherProduct) throw new Unrecognised(otherProduct);
  const owner = isSure || isMapped ? undefined : datasetByOwnHeaders(samples);
  if (owner && named && owner !== named) throw new Unrecognised(`it is ${owner.title}, not ${named.title}.`);
  if (owner && search.datasets.length > 1) return recogniseAmong({ ...search, datasets: [owner] }, lines);
  if (!best) throw refusalOf(search, findings, lines);
  if (equals.length > 0) {
    const rivals = findings.best.map(({ layout }) => layout.dataset);
    throw new Unrecognised(
      `it is ambiguous: it has the columns of ${listOf(rivals.map(({ title }) => title))}, and nothing shows ` +
        'whose rows it has. Load the files that it was made from.',
    );
  }
  refuseUnknownHeaders(best, hints);
  const lookUps = findings.fitting.filter(({ layout }) => !layout.dataset.addsUp);
  if (best.layout.dataset.addsUp) leaveJoinedColumns(best, lookUps, Object.keys(columns));
  return { ...best.layout, used: { ...best.used, columns }, notes: notesOn(best, hints) };
}

function weighAll({ samples, datasets, named, hints }: Search): Findings {
  const headers = samples
    .flatMap((sample) => sample.rows.slice(0, HEADER_ROWS).map((row) => ({ sample, row })))
    .filter(({ row }) => row.fields.length > 1)
    .sort((a, b) => a.row.line - b.row.line);
  // The header is the topmost line that is one of some dataset, or else the line that comes nearest.
  let all: Candidate[] = [];
  const mostNamed = (readings: Candidate[]): number => Math.max(0, ...readings.map(({ score }) => score));
  for (const { sample, row } of headers) {
    const readings = datasets.flatMap((dataset) => matchHeader(dataset, sample, row, hints) ?? []);
    if (readings.some(fits) || mostNamed(readings) > mostNamed(all)) all = readings;
    if (readings.some(fits)) break;
  }
  const fitting = all.some(fits)
    ? all.filter(fits)
    : samples.flatMap((sample) =>
        datasets.flatMap((dataset) => matchShape(dataset, sample, named !== undefined, hints)),
      );
  fitting.sort((a, b) => b.score - a.score);

  const doubts = new Map(fitting.map((reading) => [reading, doubtAbout(reading, all)]));
  const undoubted = fitting.filter((reading) => doubts.get(reading) === undefined);
  const best = bestOf(
    undoubted.length > 0 ? undoubted : fitting.filter(({ layout }) => layout.dataset === named),
  );
  return { all, fitting, doubts, best };
}

function refusalOf(search: Search, findings: Findings, lines: string[]): Refusal {
  // Of flights with a look-up joined on, it is the flights that the user wants to hear about.
  const journeys = findings.fitting.flatMap((reading) => journeysBeside(reading, findings.all));
  const all = journeys.length > 0 ? [...new Set(journeys)] : findings.all;
  const fitting = journeys.length > 0 ? all.filter(fits) : findings.fitting;
  const { doubts } = findings;
  const most = Math.max(0, ...all.map(({ score }) => score));
  const [doubted] = fitting;
  if (doubted && (doubted.score >= most || doubted.layout.dataset.addsUp || !doubted.header))
    return whyDoubted(
      fitting.filter(({ score }) => score === doubted.score),
      doubts,
    );

  const [first, ...others] = all.filter(({ score }) => score === most);
  for (const near of first ? [first, ...others] : []) {
    const remedy = remedyFor(near);
    if (!remedy) continue;
    // No command is printed that has not been tried.
    const { hints } = search;
    const columns = { ...hints.columns, ...remedy.columns };
    const tried = weighAll({
      ...search,
      hints: { ...hints, columns, values: { ...hints.values, ...remedy.values } },
    });
    const isNear = ({ layout }: Candidate): boolean => layout.dataset === near.layout.dataset;
    if (tried.best.length === 1 && tried.best.every(isNear))
      return new NeedsOptions(whyWithRemedy(near, remedy), remedy);
    if (most >= 2 && tried.fitting.some(isNear) && tried.best.length === 0)
      return whyDoubted(tried.fitting.filter(isNear), tried.doubts);
  }
  if (first && most >= 2) {
    refuseUnknownHeaders(first, search.hints);
    return new Unrecognised(whyWithoutRemedy([first, ...others]));
  }
  const start = lines.findIndex((line) => line.trim() !== '');
  const expected = search.named
    ? `those of ${search.named.title}`
    : 'those of any dataset that `airlake ingest --help` lists';
  const mayNamePeople = search.named && WITH_PERSONAL_DATA.includes(search.named);
  const shown = mayNamePeople ? '' : ` Line ${start + 1} starts: ${lines[start]?.slice(0, 80)}`;
  return new Unrecognised(`not recognised: neither its header nor its rows are ${expected}.${shown}`);
}

/** Names no option: if the doubt is right, to override it would store wrong rows. */
function whyDoubted(candidates: Candidate[], doubts: Findings['doubts']): Refusal {
  const causes = candidates.map((candidate) => {
    const { dataset } = candidate.layout;
    return `It has columns of ${dataset.title}, but ${doubts.get(candidate)}${dataset.addsUp ? whereToGet(dataset) : ''}.`;
  });
  return new Unrecognised(`not recognised. ${[...new Set(causes)].join(' ')}`);
}
