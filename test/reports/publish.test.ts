import { newFolder } from '../support/files.js';
import { lakeWith } from '../support/lake.js';
import { flights, segments } from '../support/rows.js';

async function reportsRunBy(lake) {
  const { published } = await lake.publish(newFolder());
  return published.filter(({ isFresh }) => isFresh).map(({ name }) => name);
}

test('a report runs again only when its tables change', async () => {
  const lake = await lakeWith({ 'flights.csv': flights({}), 't100.csv': segments({}) });
  expect(await reportsRunBy(lake)).toEqual(expect.arrayContaining(['flights-per-month', 'route-passengers']));
  expect(await reportsRunBy(lake)).toEqual([]);

  await lake.add({ 'april.csv': flights({ FL_DATE: '2024-04-01' }) });
  const again = await reportsRunBy(lake);
  expect(again).toContain('flights-per-month');
  expect(again).not.toContain('route-passengers');
});

test('another build of the same version does not reuse results', async () => {
  const lake = await lakeWith({ 'flights.csv': flights({}) });
  const all = await reportsRunBy(lake);
  expect(all).toContain('flights-per-month');

  jest.resetModules();
  jest.doMock('../../src/shared/package-root.js', () => ({
    ...jest.requireActual('../../src/shared/package-root.js'),
    BUILD_ID: 'another',
  }));
  const { LocalLake } = require('../../src/local/local-lake.js');
  expect(await reportsRunBy(new LocalLake(lake.location))).toEqual(all);
});
