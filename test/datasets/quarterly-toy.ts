import { code, whole } from '../../src/datasets/common.js';
import { periodLabel } from '../../src/schema/period.js';

export const lostBags = {
  name: 'lost-bags',
  title: 'Lost bags',
  file: 'a count of lost bags',
  credit: 'Invented',
  table: 'lost_bags',
  description: 'Bags lost in each hall.',
  period: 'quarter',
  addsUp: { identity: [['hall']], sums: ['bags'] },
  key: ['hall'],
  needs: [['hall'], ['bags'], ['year'], ['quarter']],
  fields: [
    whole('year', 'Year.', [], { required: true }),
    whole('quarter', 'Quarter.', [], { required: true, range: [1, 4] }),
    code('hall', 'The baggage hall.'),
    whole('bags', 'Bags lost there.', ['bags lost']),
  ],
  quality: {
    checks: [
      {
        finding: 'halls that lose nothing',
        sql: 'select hall as example, count(*) as n from lost_bags where bags = 0 group by 1',
      },
    ],
  },
  publishers: [
    {
      name: 'bags',
      covers: { first: { year: 2020, month: 1 }, example: '2024-Q1' },
      each: ['quarter'],
      fileOf: (period) => ({
        fileName: `bags-${periodLabel(period)}.csv`,
        address: { url: 'http://127.0.0.1/bags' },
      }),
    },
  ],
};
