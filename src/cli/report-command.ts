import type { Command } from 'commander';
import type { Report } from '../reports/report.js';
import { UsageError } from '../shared/errors.js';
import type { Context } from './context.js';
import { answer, type OutputFlags, print, withOutputFlags } from './output.js';

/** Each report has options of its own, which are known only once its name is. A value may start with a minus. */
function readWords(words: string[]): { name?: string; given: Record<string, string>; wantsHelp: boolean } {
  const given: Record<string, string> = {};
  const names: string[] = [];
  const rest = words.filter((word) => word !== '--help' && word !== '-h');
  const wantsHelp = rest.length < words.length;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, option, attached] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (option === undefined) names.push(word);
    else
      given[option.replaceAll('_', '-')] =
        attached ?? (rest[0]?.startsWith('--') === false ? rest.shift() : '') ?? '';
  }
  if (names.length > 1) {
    throw new UsageError(
      `Unexpected "${names[1]}". Give parameters as --name value, and put a value with spaces in quotes.`,
    );
  }
  return { name: names[0], given, wantsHelp };
}

async function helpFor(report: Report): Promise<string> {
  const { expectationOf, shown } = await import('../reports/bind.js');
  const aligned = (pairs: [string, string][]): string => {
    const width = Math.max(...pairs.map(([left]) => left.length));
    return pairs.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join('\n');
  };
  const parameters = report.parameters.map((parameter): [string, string] => [
    `--${parameter.name}`,
    `${parameter.description} Takes ${expectationOf(parameter)} (default: ${shown(parameter, parameter.default)}).`,
  ]);
  return `${[
    `Usage: airlake report ${report.name} [--parameter value]... [--format <format>] [--out <file>]`,
    `${report.question}\n${report.definition}`,
    `Parameters:\n${aligned(parameters) || '  none'}`,
    `Columns:\n${aligned(Object.entries(report.columns))}`,
  ].join('\n\n')}\n`;
}

export function addReportCommand(program: Command, context: Context): void {
  withOutputFlags(program.command('report'))
    .summary('run one report')
    .description(
      'Runs one report. `airlake reports` lists them, and `airlake report <name> --help` describes one.',
    )
    .usage('<name> [--parameter value]... [options]')
    .argument('[words...]', "the report's name, or the path of a .sql file, then its parameters")
    .allowUnknownOption()
    .helpOption(false)
    .addHelpText(
      'after',
      '\nExamples:\n  airlake report punctuality --from JFK --to LAX --period 2024\n  airlake report trip --from Madison --to "London, Canada" --out trip.geojson',
    )
    .action(async (words: string[], flags: OutputFlags, command: Command) => {
      const { name, given, wantsHelp } = readWords(words);
      if (name === undefined) {
        if (wantsHelp) return command.outputHelp();
        throw new UsageError('Name a report: `airlake report <name>`. `airlake reports` lists them.');
      }
      const report = (await import('../reports/library.js')).findReport(name);
      if (wantsHelp) return print(await helpFor(report));
      for (const { name, type } of report.parameters)
        if (type.sqlType === 'boolean' && given[name] === '') given[name] = 'yes';

      const { openReport, withPeriodOfDay } = await import('../reports/run-report.js');
      const { defaultPeriodOf } = await import('../reports/periods.js');
      const sheetBy = report.parameters.some(({ type }) => type.picks === 'month') ? 'month' : undefined;
      await answer(context, flags, async (snapshot) => {
        const result = await openReport(snapshot, report, given);
        const assumed = report.parameters
          .filter(
            (parameter) =>
              parameter.type.vocabulary && parameter.default !== null && !(parameter.name in given),
          )
          .map((parameter) => `No --${parameter.name} was given, so this is for ${parameter.default}.`);
        const period = report.parameters.find(
          ({ name, type }) => type.picks === 'period' && !(name in withPeriodOfDay(report, given)),
        );
        const months = period && defaultPeriodOf(snapshot.manifest.tables, report);
        if (months) assumed.push(`No --${period.name} was given, so this is for ${months}.`);
        return { result, notes: [...assumed, ...result.notes], sheetBy };
      });
    });
}
