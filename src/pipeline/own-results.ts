import type { Snapshot } from '../engines/snapshot.js';
import { allReports } from '../reports/library.js';
import {
  DATED,
  LATEST,
  PUBLICATION_KEY,
  type Publication,
  type Publisher,
  resultTableFolder,
} from '../reports/publication.js';
import type { Report } from '../reports/report.js';
import { UserError } from '../shared/errors.js';
import { readJson, type Storage } from '../store/storage.js';
import { publishedNames, publishResults } from './publish.js';

const REPORTS = 'reports/';
/** The keys below reports/ that airlake wrote. They have ordinary names, so a user's file could have one too. */
const RECORD_KEY = `${REPORTS}.airlake-published.json`;
const CACHE_ENTRY = /^reports\/cache\/[^/]+\.[0-9a-f]{16}\.json$/;
const DAY_MS = 86_400_000;

function keysFor(reports: Report[]): string[] {
  // A run may pass midnight.
  const days = [0, DAY_MS].map((later) => new Date(Date.now() + later).toISOString().slice(0, 10));
  return [
    PUBLICATION_KEY,
    ...publishedNames(reports).map((name) => LATEST + name),
    ...reports.flatMap(({ name }) => [
      `${resultTableFolder(name)}result.parquet`,
      ...days.map((day) => `${DATED}${day}/${name}.csv`),
    ]),
  ];
}

export async function ownResultKeys(storage: Storage): Promise<string[]> {
  const recorded = await readJson<string[]>(storage, RECORD_KEY);
  if (recorded) return recorded;
  // A lake of format 1 kept no record, but its publication says which reports it wrote.
  const publication = await readJson<Partial<Publication> | null>(storage, PUBLICATION_KEY).catch(
    () => undefined,
  );
  const published = publication?.revision !== undefined && publication.published;
  return Array.isArray(published)
    ? keysFor(allReports().filter((report) => published.some(({ name }) => name === report.name)))
    : [];
}

/** Throws if a publication could meet a file that is not airlake's. Returns the keys that it may touch. */
export async function checkResultNames(
  storage: Storage,
  reports: Report[] = allReports(),
): Promise<Set<string>> {
  const own = new Set(await ownResultKeys(storage));
  const wanted = keysFor(reports);
  const foreign = (await storage.list(REPORTS)).map(({ key }) => key).filter((key) => !own.has(key));
  const inTheWay = foreign.find((key) =>
    [...wanted, `${REPORTS}cache/`].some((name) => name === key || name.startsWith(`${key}/`)),
  );
  if (inTheWay !== undefined) {
    throw new UserError(
      `${storage.locationOf(inTheWay)} is not airlake's, but the lake keeps a result under that name. Move it, or use another lake.`,
    );
  }
  return new Set([...own, ...wanted]);
}

/** The same storage, whose listings have only these keys. What is not listed is never deleted or copied. */
function showingOnly(storage: Storage, isShown: (key: string) => boolean): Storage {
  const list: Storage['list'] = async (prefix) =>
    (await storage.list(prefix)).filter(({ key }) => isShown(key));
  return Object.assign(Object.create(storage) as Storage, { list });
}

/** Publishes without touching a file below reports/ that airlake has not recorded as its own. */
export async function publishOwnResults(
  snapshot: Snapshot,
  publisher: Publisher,
  reports: Report[] = allReports(),
): Promise<Publication> {
  const { storage } = publisher;
  const own = await checkResultNames(storage, reports);
  // The names are recorded first, so that a run that dies leaves no file which the next takes for a user's.
  await storage.write(RECORD_KEY, JSON.stringify([...own]));
  const shown = showingOnly(storage, (key) => own.has(key) || CACHE_ENTRY.test(key));
  const publication = await publishResults(snapshot, { ...publisher, storage: shown }, reports);
  const today = new Set(keysFor(reports));
  const written = (await storage.list(REPORTS)).map(({ key }) => key).filter((key) => today.has(key));
  await storage.write(RECORD_KEY, JSON.stringify(written));
  return publication;
}
