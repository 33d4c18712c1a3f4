import { DATASETS } from '../../datasets/index.js';
import { namedColumns } from './named-columns.js';

/** The places in a header of the columns that are read as a day and a time, so that neither may be cut off. */
export function instantColumns(header: string[]): number[] {
  return DATASETS.filter(({ zone }) => zone).flatMap((dataset) => {
    const named = namedColumns(dataset, header);
    return dataset.fields.flatMap(({ sameColumnAs = '' }) => named.get(sameColumnAs)?.index ?? []);
  });
}
