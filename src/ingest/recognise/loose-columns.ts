import { shareMatching } from '../../datasets/common.js';
import type { Dataset } from '../../datasets/dataset.js';
import { LOOSE_HEADERS } from '../../datasets/loose-headers.js';
import { headerKey } from './header-key.js';
import { valuesAt } from './layout.js';

const RULES = LOOSE_HEADERS.map((rule) => ({ ...rule, keys: rule.headers.map(headerKey) }));

/** By its place, the field that each column with a loose header is, or null for none. An empty column is left out. */
export function meaningsOf(dataset: Dataset, keys: string[], rows: string[][]): Map<number, string | null> {
  const found = new Map<number, string | null>();
  const rules = RULES.filter(({ datasets }) => datasets.includes(dataset.name));
  for (const [index, key] of keys.entries()) {
    const rule = rules.find((loose) => loose.keys.includes(key));
    const values = rule ? valuesAt(rows, index) : [];
    if (!rule || values.length === 0) continue;
    const meant = Object.entries(rule.meanings).find(([, pattern]) => shareMatching(values, pattern) >= 0.5);
    found.set(index, meant?.[0] ?? null);
  }
  return found;
}
