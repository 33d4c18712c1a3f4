import { shareMatching } from '../../datasets/common.js';
import type { Dataset } from '../../datasets/dataset.js';
import { DATASETS, OFFERS } from '../../datasets/index.js';
import { OTHER_PRODUCTS, type OtherProduct } from '../../datasets/other-products.js';
import { headerKey } from './header-key.js';
import { HEADER_ROWS, type Sample, valuesAt } from './layout.js';

/** The command for a download, with an example of the period if it takes one. */
export function downloadCommand(name: string): string {
  const dated = OFFERS.map(({ publisher }) => publisher).find(
    (publisher) => publisher.name === name && 'covers' in publisher,
  );
  return `\`airlake download ${name}${dated && 'covers' in dated ? ` ${dated.covers.example}` : ''}\``;
}

export function whereToGet({ publishers }: Dataset): string {
  const [publisher] = publishers ?? [];
  return publisher ? `, as ${downloadCommand(publisher.name)} does` : '';
}

function isIn(
  { rows }: Sample,
  { headers, values = {}, line }: Pick<OtherProduct, 'headers' | 'values' | 'line'>,
): boolean {
  return rows.slice(0, HEADER_ROWS).some(({ text, fields }, place) => {
    if (!headers) return place === 0 && line?.test(text);
    const keys = fields.map(headerKey);
    if (!headers.every((names) => names.some((name) => keys.includes(headerKey(name))))) return false;
    const below = rows.slice(place + 1).map((row) => row.fields);
    return Object.entries(values).every(
      ([name, pattern]) => shareMatching(valuesAt(below, keys.indexOf(name)), pattern) > 0.7,
    );
  });
}

export function datasetByOwnHeaders(samples: Sample[]): Dataset | undefined {
  return DATASETS.find(
    ({ ownHeaders }) => ownHeaders && samples.some((sample) => isIn(sample, { headers: [ownHeaders] })),
  );
}

/** The refusal of a known product that is no dataset, if the file is one. */
export function whyOtherProduct(samples: Sample[]): string | undefined {
  const product = OTHER_PRODUCTS.find((other) => samples.some((sample) => isIn(sample, other)));
  if (!product) return undefined;
  const { what, download } = product.instead;
  return `it is ${product.title}, which airlake does not read. ${what}${download ? `: ${downloadCommand(download)}` : ''}.`;
}
