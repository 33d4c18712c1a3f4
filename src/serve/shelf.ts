import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type ReportFile, reportFiles } from '../reports/library.js';
import { parseReport, type Report } from '../reports/report.js';
import { messageOf, UsageError, UserError } from '../shared/errors.js';
import { didYouMean } from '../shared/text.js';
import { NotFound } from './failures.js';

/** A report, or why its file cannot be read as one. */
export type Shelved = ReportFile & ({ report: Report } | { report?: undefined; fault: string });

const OWN = 'own';

/** The user's own groups first, then flights, markets and the network. */
export function byGroup(a: ReportFile, b: ReportFile): number {
  const order = ['operations', 'markets', 'network'];
  return order.indexOf(a.group) - order.indexOf(b.group);
}

function sqlFilesAt(path: string): string[] {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isDirectory()) return found ? [path] : [];
  return readdirSync(path)
    .filter((name) => name.endsWith('.sql') && !name.startsWith('.'))
    .sort()
    .map((name) => join(path, name));
}

/** The reports of queries/ and the user's own. A request picks one by its name, never by a path. */
export class Shelf {
  private readonly parsed = new Map<string, { text: string; report: Report }>();

  constructor(private readonly ownPaths: string[]) {
    for (const path of ownPaths) {
      const found = statSync(path, { throwIfNoEntry: false });
      if (!found) throw new UserError(`There is no file or folder ${path}.`);
      if (!found.isDirectory() && !path.endsWith('.sql'))
        throw new UsageError(`${path} is not a .sql file. To load data, use \`airlake ingest\`.`);
      if (found.isDirectory() && statSync(join(path, 'manifest.json'), { throwIfNoEntry: false }))
        throw new UsageError(`${path} is a lake, not a folder of reports. Give it as --lake ${path}.`);
    }
  }

  all(): Shelved[] {
    return this.files().map((file) => this.open(file));
  }

  named(name: string): Report {
    const files = this.files();
    const file =
      files.find((one) => one.name === name) ?? files.find((one) => one.name === name.toLowerCase());
    if (!file) {
      const near = didYouMean(
        name,
        files.map((one) => one.name),
      );
      throw new NotFound(`There is no report "${name}".${near} \`airlake reports\` lists them.`);
    }
    const shelved = this.open(file);
    if (!shelved.report) throw new UserError(shelved.fault);
    return shelved.report;
  }

  /** What `airlake report` knows it by. */
  nameOrPathOf({ name, group }: Report): string {
    const file = group === OWN && this.ownFiles(reportFiles()).find((one) => one.name === name);
    return file ? file.path : name;
  }

  private files(): ReportFile[] {
    const builtIn = reportFiles();
    return [...this.ownFiles(builtIn), ...builtIn];
  }

  private ownFiles(builtIn: ReportFile[]): ReportFile[] {
    const taken = new Set(builtIn.map(({ name }) => name));
    return [...new Set(this.ownPaths.flatMap(sqlFilesAt))].map((path) => {
      let name = basename(path, '.sql');
      while (taken.has(name)) name = `${OWN}-${name}`;
      taken.add(name);
      return { name, group: OWN, path };
    });
  }

  /** The file is read each time, so that an edit shows; it is parsed only when its text has changed. */
  private open(file: ReportFile): Shelved {
    try {
      const text = readFileSync(file.path, 'utf8');
      const known = this.parsed.get(file.name);
      const report = known?.text === text ? known.report : parseReport(file.name, file.group, text);
      this.parsed.set(file.name, { text, report });
      return { ...file, report };
    } catch (error) {
      return { ...file, fault: messageOf(error) };
    }
  }
}
