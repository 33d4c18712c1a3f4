import type { Dataset } from '../../datasets/dataset.js';
import { type Candidate, valuesByField } from './layout.js';
import { unmetNeeds } from './named-columns.js';

/** Fields that no list of airports, carriers or aircraft has. */
const OF_A_JOURNEY = ['origin', 'dest', 'origin_airport_id', 'dest_airport_id', 'flight_number'];
/** With this many columns of journeys that a look-up does not explain, a file is not that look-up. */
const TELLING_COLUMNS = 3;
const FEWEST_ROWS_TO_JUDGE = 8;

export function fits({ layout }: Candidate): boolean {
  return unmetNeeds(layout.dataset, layout.columns, layout.values).length === 0;
}

function hasJourneys({ fields }: Dataset): boolean {
  return fields.some(({ name }) => name === 'origin');
}

/** No total has these, however many columns of totals were joined on. */
function hasSingleFlights({ layout }: Candidate): boolean {
  return [...layout.columns.keys()].some((name) => /^(flight|tail)_number$|_hhmm$/.test(name));
}

/** The fields of one reading whose columns the other does not explain. */
function ownFields({ layout }: Candidate, other: Candidate): string[] {
  const shared = new Set([...other.layout.columns.values()].map(({ index }) => index));
  return [...layout.columns].filter(([, { index }]) => !shared.has(index)).map(([name]) => name);
}

/** A look-up that was joined on repeats its rows, while the columns beside it go on changing. */
function isJoinedOn({ layout, rows }: Candidate): boolean {
  // The one look-up that lists a thing many times, and whose downloads may leave out what tells them apart.
  if (layout.dataset.name === 'master-coordinate') return false;
  const indexes = [...layout.columns.values()].map(({ index }) => index);
  const own = new Set(rows.map(({ fields }) => indexes.map((index) => fields[index]).join()));
  const whole = new Set(rows.map(({ text }) => text));
  return whole.size >= FEWEST_ROWS_TO_JUDGE && own.size * 2 < whole.size;
}

/** A name and a code are in every table of results about carriers, and in many about other things. */
function isMostlyOtherColumns({ layout, header }: Candidate): boolean {
  return layout.columns.size <= 2 && (header ?? []).filter((name) => name.trim()).length > 6;
}

/** The readings as flights or routes that explain much that this look-up does not, even if they lack a column. */
export function journeysBeside(candidate: Candidate, all: Candidate[]): Candidate[] {
  if (hasJourneys(candidate.layout.dataset) || !candidate.header) return [];
  return all.filter((other) => {
    const own = hasJourneys(other.layout.dataset) ? ownFields(other, candidate) : [];
    return own.length >= TELLING_COLUMNS && own.some((name) => OF_A_JOURNEY.includes(name));
  });
}

/** Why a file that has a dataset's columns does not have its rows, if it does not. */
export function doubtAbout(candidate: Candidate, all: Candidate[]): string | undefined {
  const { dataset } = candidate.layout;
  if (journeysBeside(candidate, all).length > 0) return 'they are joined on to rows of flights or routes';
  if (candidate.rows.length === 0) return undefined;
  const own = dataset.doubt?.(valuesByField(candidate));
  if (own !== undefined || dataset.addsUp || !candidate.header) return own;
  if (isJoinedOn(candidate)) return 'they repeat from row to row, so they are joined on to some other table';
  return isMostlyOtherColumns(candidate) ? 'most of its columns are of some other table' : undefined;
}

/** Positive if the rows are those of the first, negative if of the second, and 0 if nothing tells. */
function compare(a: Candidate, b: Candidate): number {
  const [first, second] = [a.layout.dataset, b.layout.dataset];
  if (first === second || !a.header) return a.score - b.score || 1;
  const [onlyA, onlyB] = [ownFields(a, b).length, ownFields(b, a).length];
  if (hasJourneys(first) !== hasJourneys(second)) return hasJourneys(first) ? 1 : -1;
  if (first.addsUp && second.addsUp)
    return Number(hasSingleFlights(a)) - Number(hasSingleFlights(b)) || onlyA - onlyB;
  // Routes with a date beside them are routes; with more of a flight than that, they were joined on.
  if (first.addsUp) return onlyA > 1 ? 1 : onlyA - onlyB || 1;
  if (second.addsUp) return onlyB > 1 ? -1 : onlyA - onlyB || -1;
  return onlyA === a.layout.columns.size ? 0 : a.score - b.score || 1;
}

/** The reading whose rows the file has, or several if nothing tells between them. */
export function bestOf(candidates: Candidate[]): Candidate[] {
  const [first, ...others] = candidates;
  if (!first) return [];
  const best = others.reduce((leader, next) => (compare(leader, next) < 0 ? next : leader), first);
  return [best, ...candidates.filter((other) => other !== best && compare(best, other) === 0)];
}

/** Leaves to a joined look-up a column that the flights can do without, such as the `year` of a plane. */
export function leaveJoinedColumns({ layout }: Candidate, lookUps: Candidate[], given: string[]): void {
  const { dataset, columns, values } = layout;
  const needed = dataset.needs.flat().flatMap((alternative) => alternative.split('+'));
  const theirs = lookUps.flatMap((lookUp) => [...lookUp.layout.columns]);
  for (const [name, { index }] of [...columns]) {
    const isTheirs = theirs.some(([other, column]) => column.index === index && other !== name);
    if (!isTheirs || !needed.includes(name) || given.includes(name)) continue;
    const rest = new Map([...columns].filter(([other]) => other !== name));
    if (unmetNeeds(dataset, rest, values).length === 0) columns.delete(name);
  }
}
