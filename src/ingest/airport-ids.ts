import { isAirportId } from '../datasets/common.js';
import type { Dataset } from '../datasets/dataset.js';
import type { Workbench } from '../engines/workbench.js';
import { pathPattern } from '../shared/sql.js';

export async function hasIdsForCodes(bench: Workbench, dataset: Dataset, paths: string[]): Promise<boolean> {
  const anyIsId = Object.keys(dataset.airportCodes ?? {})
    .map(isAirportId)
    .join(' or ');
  const scan = `read_parquet([${paths.map(pathPattern).join(', ')}], hive_partitioning = false)`;
  return (await bench.rows(`select 1 from ${scan} where ${anyIsId} limit 1`)).length > 0;
}
