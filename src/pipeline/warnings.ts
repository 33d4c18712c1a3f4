import { outdatedTables } from '../curate/table-maker.js';
import { datasetNamed } from '../datasets/index.js';
import type { Engine } from '../engines/engine.js';
import type { Snapshot } from '../engines/snapshot.js';
import type { Observer } from '../shared/observer.js';
import { wordsIn } from '../shared/sql.js';
import { counted, listOf } from '../shared/text.js';
import { doubtsIn, type Manifest, type Source } from '../store/manifest.js';
import { unlistedKeys } from '../store/raw-copies.js';
import { columnsGainedBy, isOutdatedSource } from '../store/revisions.js';

/** What `airlake status` says of a lake's upkeep: what an upgrade would bring, and overlaps that are not settled. */
export async function upkeepNotes({ manifest, storage }: Snapshot): Promise<string[]> {
  const { length: unlisted } = await unlistedKeys(storage, manifest);
  const outdated = manifest.sources.filter(isOutdatedSource);
  const columns = [...new Set(outdated.flatMap(columnsGainedBy).map(({ name }) => name))];
  const tables = outdatedTables(manifest);
  const gains = [
    outdated.length > 0 &&
      `read ${counted(outdated.length, 'file')} again${columns.length > 0 ? `, filling ${listOf(columns)} where the files have them` : ''}`,
    tables.length > 0 && `bring ${listOf(tables)} up to date`,
  ].filter((gain) => gain !== false);
  return [
    ...(gains.length > 0
      ? [`An earlier release wrote this lake. \`airlake upgrade\` would ${gains.join(', and ')}.`]
      : []),
    ...manifest.sources.flatMap(({ name, keptAsItWas }) =>
      keptAsItWas ? [`${name} is kept as an earlier release read it, because ${keptAsItWas.cause}`] : [],
    ),
    ...(unlisted > 0
      ? [
          `raw/ holds ${counted(unlisted, 'kept file')} that the lake does not list. \`airlake upgrade\` loads what is missing.`,
        ]
      : []),
    ...doubtNotes(manifest),
  ];
}

export function doubtNotes({ sources, tables }: Manifest): string[] {
  const causes = new Map(doubtsIn(tables).map(({ sourceId, cause }) => [sourceId, cause]));
  return sources.flatMap(({ id, name }) =>
    causes.has(id) ? [`The totals with ${name} may be wrong: ${causes.get(id)}`] : [],
  );
}

/** What is assumed of these sources for want of a look-up. */
export function assumptionNotes({ tables }: Manifest, sources: Source[]): string[] {
  return sources.flatMap(({ name, dataset, fields }) =>
    (datasetNamed(dataset).completions ?? []).flatMap(({ lookUp, meanwhile }) =>
      meanwhile && !(lookUp in tables) && !meanwhile.unless.some((field) => fields.includes(field))
        ? [`${name}: ${meanwhile.assumed}.`]
        : [],
    ),
  );
}

function warningsFor(sql: string, manifest: Manifest): string[] {
  const words = wordsIn(sql.toLowerCase());
  const takesAll = /^\s*(select\s+\*|from\b)/i.test(sql);
  const sources = manifest.sources.filter(({ dataset }) => words.has(datasetNamed(dataset).table));
  const gained = new Set(
    sources
      .filter(isOutdatedSource)
      .flatMap(columnsGainedBy)
      .map(({ name }) => name),
  );
  const empty = [...gained].filter((name) => takesAll || words.has(name));
  return [
    ...assumptionNotes(manifest, sources).slice(0, 1),
    ...(empty.length > 0
      ? [
          `Files that an earlier release loaded have no ${listOf(empty, 'or')} until you run \`airlake upgrade\`.`,
        ]
      : []),
    ...(doubtNotes({ ...manifest, sources }).length > 0
      ? [
          'Some rows may be missing or counted twice, as two files overlap in a way that is not settled. See `airlake status`.',
        ]
      : []),
  ];
}

/** The same engine, which warns, once, of what a query's tables lack. */
export function withWarnings(engine: Engine, manifest: Manifest, observer: Observer): Engine {
  const told = new Set<string>();
  return {
    get bytesScanned() {
      return engine.bytesScanned;
    },
    query(sql, options) {
      for (const warning of warningsFor(sql, manifest).filter((text) => !told.has(text))) {
        told.add(warning);
        observer.note(warning);
      }
      return engine.query(sql, options);
    },
  };
}
