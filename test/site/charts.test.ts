import { bind } from '../../src/reports/bind.js';
import { columnsDrawn } from '../../src/reports/chart.js';
import { allReports } from '../../src/reports/library.js';
import { spanOf, ticksOf } from '../../src/site/client/time-axis.js';

const charted = allReports().filter(({ chart }) => chart);

test.each(charted)("$name's charts name its own columns and parameters", (report) => {
  for (const chart of [report.chart, ...(report.chart.more ?? [])]) {
    expect(Object.keys(report.columns)).toEqual(expect.arrayContaining(columnsDrawn(chart)));
    expect(() => bind(report, { ...chart.with, ...(chart.top && { top: chart.top }) })).not.toThrow();
    // An unquoted comma in a caption would make keys of its words.
    expect(Object.entries(chart).filter(([, value]) => value === null)).toEqual([]);
  }
});

test.each([
  ['2007-11', '2008-02', 10, ['Nov\n2007', 'Dec', 'Jan\n2008', 'Feb']],
  ['2008-01', '2008-12', 5, ['Jan\n2008', 'Apr', 'Jul', 'Oct']],
  ['2008-03', '2008-03', 5, ['Mar\n2008']],
  ['2023-Q4', '2024-Q2', 10, ['Q4\n2023', 'Q1\n2024', 'Q2']],
  ['2018', '2020', 10, ['2018', '2019', '2020']],
  ['1987-10', '2025-06', 5, ['1990', '2000', '2010', '2020']],
])('the time axis from %s to %s, with room for %d', (from, to, most, texts) => {
  const [first, last] = [from, to].map(spanOf);
  expect([...ticksOf(first.start, last.start, first.months, most).values()]).toEqual(texts);
});
