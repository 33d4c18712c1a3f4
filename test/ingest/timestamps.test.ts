import { Workbench } from '../../src/engines/workbench.js';
import { parsingSql } from '../../src/ingest/read/parsing-sql.js';
import { literals } from '../../src/shared/sql.js';
import { newFolder } from '../support/files.js';

const READ_AS = {
  '2013-01-01T10:00:00Z': '2013-01-01 10:00:00',
  '2013-01-01 10:00': '2013-01-01 10:00:00',
  '2013-01-01 10:00:00.250 UTC': '2013-01-01 10:00:00.25',
  '2013-01-01 22:00:00-05': '2013-01-02 03:00:00',
  '2013-01-01T01:00:00+05:30': '2012-12-31 19:30:00',
  '1/2/2013 9:05': '2013-01-02 09:05:00',
  '1/2/2013 9:05 PM': null,
  '2013-01-01 10:00 EST': null,
  '2013-02-30 10:00': null,
  '2013-01-01': null,
};

test('a timestamp is read into UTC, or not at all', async () => {
  const parsed = parsingSql({ type: 'timestamp' }, 'written', { dateOrder: 'mdy' });
  const rows = await Workbench.use(newFolder(), (bench) =>
    bench.rows(
      `select written, cast(${parsed} as varchar) as read from unnest([${literals(Object.keys(READ_AS))}]) as t(written)`,
    ),
  );
  expect(Object.fromEntries(rows.map(({ written, read }) => [written, read]))).toEqual(READ_AS);
});
