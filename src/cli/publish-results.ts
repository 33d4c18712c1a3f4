import { join } from 'node:path';
import type { Lake } from '../pipeline/lake.js';
import { failuresInWords } from '../reports/publication.js';
import { counted } from '../shared/text.js';
import type { Context } from './context.js';

/** Publishes into `out` and says what became of each report. A failed query fails the command, after the rest. */
export async function publish(context: Context, lake: Lake, out: string): Promise<void> {
  const { terminal } = context;
  const { published, skipped, failed } = await lake.publish(out);
  for (const reason of new Set(skipped.map((skip) => skip.reason))) {
    const names = skipped.filter((skip) => skip.reason === reason).map(({ name }) => name);
    terminal.note(`Skipped ${names.join(', ')}: ${reason}.`);
  }
  for (const line of failuresInWords(failed)) terminal.note(line);
  const fresh = published.filter(({ isFresh }) => isFresh).length;
  const failures =
    failed.length > 0 ? ` ${counted(failed.length, 'failure')}; the next run tries again.` : '';
  terminal.note(
    `${counted(fresh, 'report')} run, ${published.length - fresh} unchanged, ${skipped.length} skipped.${failures}`,
  );
  terminal.note(
    `The result files are in ${join(out, 'results')}. Open ${join(out, 'index.html')} to see them.`,
  );
  context.failed ||= failed.length > 0;
}
