import { tableOf } from '../datasets/dataset.js';
import { DATASETS } from '../datasets/index.js';
import { parsePartition, periodLabel } from '../schema/period.js';
import { columnsOf } from '../schema/table.js';
import { literals } from '../shared/sql.js';
import type { DerivedTable } from './derived-table.js';

const TRAFFIC = DATASETS.filter(({ period }) => period).map(tableOf);

export const TRAFFIC_MONTHS: DerivedTable = {
  name: 'traffic_months',
  description:
    'The months or quarters of each table that files add to, so that a report can pick one without reading the others.',
  columns: columnsOf({
    table_name: ['varchar', 'The table, such as flights or segments.'],
    period: ['varchar', 'As 2008-02, 2008-Q1, or 2008 for rows that give no month.'],
    year: ['integer', 'Year.'],
    month: ['integer', 'Month, 1 to 12; the first of a quarter; 0 for a T-100 file that gives none.'],
    row_count: ['bigint', 'Rows of that table in the month.'],
  }),
  from: TRAFFIC,
  query(tables) {
    const rows = TRAFFIC.flatMap(({ name }) =>
      Object.entries(tables[name] ?? {}).map(([partition, { rows }]) => {
        const period = parsePartition(partition);
        return `(${literals([name, periodLabel(period), period.year, period.month, rows])})`;
      }),
    );
    return `select * from (values ${rows.join(', ')}) as months(table_name, period, year, month, row_count) where row_count > 0`;
  },
};
