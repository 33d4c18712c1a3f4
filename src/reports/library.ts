import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { UsageError } from '../shared/errors.js';
import { PACKAGE_ROOT } from '../shared/package-root.js';
import { didYouMean } from '../shared/text.js';
import { parseReport, type Report } from './report.js';
import { STEPS_FOLDER, stepNames, textOfStep } from './steps.js';

const QUERIES = join(PACKAGE_ROOT, 'queries');
const GROUP_ORDER = ['network', 'markets', 'operations'];

export interface ReportFile {
  name: string;
  group: string;
  path: string;
}

export function reportFiles(): ReportFile[] {
  const folders = readdirSync(QUERIES, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && join(QUERIES, entry.name) !== STEPS_FOLDER,
  );
  return [...new Set([...GROUP_ORDER, ...folders.map(({ name }) => name).sort()])].flatMap((group) =>
    readdirSync(join(QUERIES, group))
      .filter((file) => file.endsWith('.sql'))
      .map((file) => basename(file, '.sql'))
      .sort()
      .map((name) => ({ name, group, path: join(QUERIES, group, `${name}.sql`) })),
  );
}

function load({ name, group, path }: ReportFile): Report {
  return parseReport(name, group, readFileSync(path, 'utf8'));
}

export function allReports(): Report[] {
  return reportFiles().map(load);
}

/** A quick way to a few reports, as most of a report's cost is its parsing. */
function reportsWhere(mayBeWanted: (text: string) => boolean): Report[] {
  return reportFiles()
    .filter(({ path }) => mayBeWanted(readFileSync(path, 'utf8')))
    .map(load);
}

/** Those that may have all these columns, whether they declare them or a shared step does. */
export function reportsMentioning(names: string[]): Report[] {
  const steps = stepNames().map(textOfStep).join();
  const own = names.filter((name) => !steps.includes(name));
  return reportsWhere((text) => own.every((name) => text.includes(name)));
}

/** Those with such an entry in their `uses`. */
export function reportsUsing(isWanted: (use: string) => boolean): Report[] {
  return reportsWhere(
    (text) =>
      /^uses:(.*?)^\S/ms
        .exec(text)?.[1]
        ?.match(/[\w|]+/g)
        ?.some(isWanted) ?? false,
  );
}

/** A report under queries/ by its name, or any report by the path of its .sql file. */
export function findReport(nameOrPath: string): Report {
  if (nameOrPath.endsWith('.sql') && existsSync(nameOrPath)) {
    return load({ name: basename(nameOrPath, '.sql'), group: 'own', path: nameOrPath });
  }
  const files = reportFiles();
  const file = files.find(({ name }) => name === nameOrPath.toLowerCase());
  if (file) return load(file);
  const names = files.map(({ name }) => name);
  throw new UsageError(
    `There is no report "${nameOrPath}".${didYouMean(nameOrPath, names)} \`airlake reports\` lists them.`,
  );
}
