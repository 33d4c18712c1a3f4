import { datasetNamed } from '../datasets/index.js';
import type { IngestOutcome } from '../pipeline/outcome.js';
import { counted, printable, withCommas } from '../shared/text.js';
import type { RowAccount } from '../store/sources.js';
import type { Context } from './context.js';

export function accountInWords({ stored, rejected, superseded, duplicates }: RowAccount): string {
  const others = [
    rejected > 0 && `${withCommas(rejected)} rejected`,
    superseded > 0 && `${withCommas(superseded)} superseded by another file`,
    duplicates > 0 && `${counted(duplicates, 'duplicate')} dropped`,
  ];
  return [`${counted(stored, 'row')} stored`, ...others.filter(Boolean)].join(', ');
}

async function describe({
  loaded,
  skipped,
  refused,
  passedOver,
  ignored,
  superseded,
  warnings,
}: IngestOutcome): Promise<string[]> {
  const { periodsOf } = await import('../status/listings.js');
  const { gapsNote } = await import('../reports/availability.js');
  const { isInvented } = await import('../store/invented.js');
  return [
    ...loaded.flatMap(({ source, rows }) => {
      const what = [datasetNamed(source.dataset).title, periodsOf(source), isInvented(source) && '(invented)']
        .filter(Boolean)
        .join(' ');
      const seeRejects =
        rows.rejected > 0 ? '`airlake rejects` shows each rejected row with its line and reason' : undefined;
      const notes = [...source.notes, gapsNote(source), seeRejects].filter((note) => note !== undefined);
      return [
        `Loaded ${source.name}: ${what}, ${accountInWords(rows)}.`,
        ...notes.map((note) => `  Note: ${note}.`),
      ];
    }),
    ...superseded.map(
      ({ source, rows }) => `Superseded ${counted(rows, 'row')} of the earlier ${source.name}.`,
    ),
    ...skipped.map(({ name, sameAs, rows }) => {
      const since =
        rows.stored === 0 ? ' A later file has superseded it; remove that one to bring it back.' : '';
      return `Skipped ${name}: already loaded${sameAs.name === name ? '' : ` as ${sameAs.name}`}.${since}`;
    }),
    ...passedOver.map(({ archive, member }) => `Passed over ${member} in ${archive}: not data.`),
    ...ignored.map(({ name, reason }) => `Passed over ${name}: ${reason}.`),
    ...warnings,
    ...refused.map(({ name, cause }) => `Refused ${name}: ${cause}`),
    `${counted(loaded.length, 'file')} loaded, ${skipped.length} already there, ${refused.length} refused.`,
  ];
}

/** Says what became of each file. A refusal makes the command fail. */
export async function tellOutcome(context: Context, outcome: IngestOutcome): Promise<void> {
  for (const line of await describe(outcome)) context.terminal.note(printable(line));
  context.failed ||= outcome.refused.length > 0;
}
