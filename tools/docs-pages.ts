import { TABLES } from '../src/curate/tables.js';
import { MISSING } from '../src/datasets/common.js';
import type { Dataset } from '../src/datasets/dataset.js';
import { DATASETS } from '../src/datasets/index.js';
import { expectationOf, shown } from '../src/reports/bind.js';
import { allReports } from '../src/reports/library.js';
import type { Report } from '../src/reports/report.js';
import { stepNamed, stepNames } from '../src/reports/steps.js';
import { allColumns, type Table } from '../src/schema/table.js';
import { GROUP_TITLES } from '../src/site/report-page.js';

function code(text: string): string {
  return `\`${text}\``;
}

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

function markdown(title: string, source: string, blocks: (string | false | undefined)[]): string {
  return `${[`# ${title}`, `<!-- Generated from ${source} by \`npm run docs\`. -->`, ...blocks.filter(Boolean)].join('\n\n')}\n`;
}

function columnsTable(declared: Table): string {
  return table(
    ['Column', 'Type', 'Meaning'],
    allColumns(declared).map(({ name, type, description }) => [code(name), type, description]),
  );
}

function datasetSection(dataset: Dataset): (string | false)[] {
  const { name, title, file, credit, key, addsUp, needs, corrections = [] } = dataset;
  const declared = TABLES.find((candidate) => candidate.name === dataset.table) as Table;
  const facts = [
    `- Source: ${file} (${title}, \`--dataset ${name}\`).`,
    `- Credit: ${credit}.`,
    `- A header must name: ${needs.map((either) => either.map((all) => all.split('+').map(code).join(' + ')).join(' or ')).join('; ')}.`,
    addsUp
      ? `- Files add up. Where they [overlap](loading.md#overlaps), rows are compared by ${addsUp.id ? `${code(addsUp.id)}, or else by ` : ''}${key.map(code).join(', ')}.`
      : key.length < 3 && `- One row for each ${key.map(code).join(' and ')}.`,
  ];
  return [
    `### ${dataset.table}`,
    dataset.description,
    facts.filter(Boolean).join('\n'),
    columnsTable(declared),
    corrections.length > 0 &&
      table(
        ['Correction', 'What it does'],
        corrections.map((fix) => [fix.name, fix.description]),
      ),
  ];
}

function dataDictionary(): string {
  const derived = TABLES.filter(({ name }) => !DATASETS.some((dataset) => dataset.table === name));
  return markdown('Data dictionary', 'src/datasets and src/derive', [
    `Text is trimmed and codes are in upper case. An empty field and ${MISSING.filter(Boolean).map(code).join(', ')} are stored as null. ` +
      'So is `NA`, except in carrier and country codes. Units are in the names: `_min` minutes, `_mi` statute miles, `_ft` feet, `_lb` pounds.',
    '## Tables from your files',
    ...DATASETS.flatMap(datasetSection),
    '## Derived tables',
    'airlake rebuilds each when a table it is made from changes.',
    ...derived.flatMap((declared) => [`### ${declared.name}`, declared.description, columnsTable(declared)]),
  ]);
}

function reportSection({
  name,
  question,
  definition,
  needs,
  parameters,
  columns,
}: Report): (string | false)[] {
  const parameterRows = parameters.map((parameter) => [
    code(`--${parameter.name}`),
    parameter.description,
    expectationOf(parameter),
    shown(parameter, parameter.default),
  ]);
  return [
    `### ${name}`,
    `**${question}** ${definition} Needs ${needs.map((need) => need.split('|').map(code).join(' or ')).join(' and ')}.`,
    parameters.length > 0 && table(['Parameter', 'Meaning', 'Takes', 'Default'], parameterRows),
    table(
      ['Column', 'Meaning'],
      Object.entries(columns).map(([column, meaning]) => [code(column), meaning]),
    ),
  ];
}

const REPORT_RULES = `
- Ties are broken by the code or name, ascending. Averages, shares and distances have two decimals.
- Without a look-up table, codes stand in for names and totals stay the same.
- What a file does not record is empty, never 0. So is a sum or a share that would need it.
- Market reports leave out results whose measure is 0. A T-100 file that gives no countries is domestic.
- A value of the wrong form exits with 2 and shows a right one. A name that the lake does not know exits with 1 and suggests the nearest.`;

const PERIOD_RULES = `
\`--period\` takes a year (\`2008\`), a quarter (\`2008-Q1\`), a month (\`2008-02\`), a range of any two (\`2019..2024-06\`), \`all\`, or \`latest\`: the twelve months that end with the latest loaded. A report reads only those months. A note names the ones that the lake lacks, or the periods it has if it lacks them all. A T-100 row that stands for a quarter or a year counts only if the period covers all of it.

\`punctuality\`, \`best-time-to-fly\`, \`delay-causes\` and \`flights-per-month\` read monthly totals, not the flights. A month's totals are built in the same commit as its flights, so the two always agree.`;

const NAME_RULES = `
Names match without regard to case or accents. Where several things fit, the one with the most routes or traffic is taken, and a note names the others with their codes.

| For | Type | Such as |
| --- | --- | --- |
| A place | An IATA or ICAO code, or several joined by \`+\` | \`JFK\`, \`KJFK\`, \`JFK+EWR\` |
| | A metropolitan code | \`NYC\` (JFK, LGA and EWR), \`WAS\`, \`CHI\`, \`LON\`, \`TYO\` |
| | A city, which means all its airports | \`Chicago\`, \`"Portland, ME"\`, \`"Portland, Maine"\`, \`"London, UK"\` |
| | An airport's name, or a distinctive word of it | \`Heathrow\`, \`"O'Hare"\`, \`"la guardia"\` |
| | A BTS market, in reports of flights and traffic | \`"Boston area"\` (BOS, PVD and MHT), \`"New York City"\` |
| A country | Its name, an everyday name or an ISO code | \`Germany\`, \`Holland\`, \`UK\`, \`USA\` |
| A US state | Its name or code | \`Maine\`, \`ME\` |
| A carrier | Its code, or part of any name it has had | \`DL\`, \`delta\`, \`"jet blue"\` |

- Text in capitals is a code first: \`GOA\` is Genoa's airport, \`Goa\` the city.
- A city comes before its market: \`Boston\` is BOS alone.
- A Canadian province or an Australian state after a city selects only the country.
- Names of places need Master Coordinate, the Data Expo's airports or OpenFlights' airports. Markets need Master Coordinate.
- airlake looks a name up before it runs the query. A saved query in the Athena console takes codes; its first lines say which.
- A carrier is shown under the name it had in the period's last year if BTS's carrier history is loaded, or else its latest.`;

function stepsTable(): string {
  const steps = stepNames().map((name) => stepNamed(name, (what) => new Error(what)));
  return table(
    ['Call', 'Gives', 'Parameters that it brings'],
    steps.map(({ name, takes, gives, parameters }) => [
      code(`{{ ${name}${takes.length > 0 ? `(${takes.join(', ')})` : ''} }}`),
      gives,
      Object.keys(parameters).map(code).join(', '),
    ]),
  );
}

function reportsPage(): string {
  const reports = allReports();
  const groups = [...new Set(reports.map(({ group }) => group))];
  const inGroup = (group: string): Report[] => reports.filter((report) => report.group === group);
  return markdown('Reports', 'queries/', [
    'Run one with `airlake report <name> --parameter value`. To add one, see [Your own reports](own-reports.md).',
    REPORT_RULES.trim(),
    table(
      ['Group', 'Reports'],
      groups.map((group) => [
        GROUP_TITLES[group] ?? group,
        inGroup(group)
          .map(({ name }) => `[${name}](#${name})`)
          .join(', '),
      ]),
    ),
    '## Periods',
    PERIOD_RULES.trim(),
    '## Names',
    NAME_RULES.trim(),
    ...groups.flatMap((group) => [
      `## ${GROUP_TITLES[group] ?? group}`,
      ...inGroup(group).flatMap(reportSection),
    ]),
    '## Shared steps',
    'The reports are made of these, and [your own](own-reports.md#shared-steps) can call them too.',
    stepsTable(),
  ]);
}

/** The generated pages, by their path in the project. */
export function docsPages(): Record<string, string> {
  return { 'docs/data-dictionary.md': dataDictionary(), 'docs/reports.md': reportsPage() };
}
