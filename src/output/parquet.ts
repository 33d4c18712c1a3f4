import { rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { parquetOptions, Workbench } from '../engines/workbench.js';
import { withScratch } from '../shared/scratch.js';
import { identifier } from '../shared/sql.js';
import type { QuickWriter, Writer } from './writer.js';

export const copyParquet: QuickWriter = ({ columns, copy }, path) =>
  copy(
    columns.map(({ name, type, value }) => {
      const typed = `cast(${value} as ${type})`;
      return `${type === 'timestamp' ? `cast(${typed} as timestamp_ms)` : typed} as ${identifier(name)}`;
    }),
    parquetOptions({ columns: [] }),
    path,
  );

export const writeParquet: Writer = ({ columns, batches }, path) =>
  withScratch(dirname(path), (scratch) =>
    Workbench.use(scratch, async (bench) => {
      await bench.run(
        `create table result (${columns.map(({ name, type }) => `${identifier(name)} ${type}`).join(', ')})`,
      );
      const appender = await bench.connection.createAppender('result');
      for await (const rows of batches) {
        for (const row of rows) {
          // The appender casts text to each column's type.
          for (const value of row)
            value === null ? appender.appendNull() : appender.appendVarchar(String(value));
          appender.endRow();
        }
      }
      appender.closeSync();
      const described = columns.map((column) => ({ ...column, description: '' }));
      await rename((await bench.writeParquet('select * from result', { columns: described })).path, path);
    }),
  );
