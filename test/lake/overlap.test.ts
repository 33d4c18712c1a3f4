import { join } from 'node:path';
import { file, filesUnder, zipOf } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';
import { airports, flights, routes, segments } from '../support/rows.js';

const numbered = (number: number, more = {}) => ({ OP_CARRIER_FL_NUM: number, ...more });
const delays = (lake) => lake.column('select departure_delay_min from flights order by 1');

test('a revised month supersedes the rows it has, and remove brings them back', async () => {
  const lake = await lakeWith({
    'old.csv': flights(numbered(1, { DEP_DELAY: 1 }), numbered(2, { DEP_DELAY: 2 })),
  });
  const { superseded } = await lake.add({
    'new.csv': flights(numbered(2, { DEP_DELAY: 20 }), numbered(3, { DEP_DELAY: 30 })),
  });
  expect(superseded).toMatchObject([{ source: { name: 'old.csv' }, rows: 1 }]);
  expect(await delays(lake)).toEqual([1, 20, 30]);
  expect(await lake.sources()).toMatchObject([
    { read: 2, stored: 1, superseded: 1 },
    { read: 2, stored: 2, superseded: 0 },
  ]);
  await lake.remove('new.csv');
  expect(await delays(lake)).toEqual([1, 2]);
});

test('a file with airport ids and one with codes and ids overlap', async () => {
  const lake = await lakeWith({
    'ids.csv': flights(
      { ORIGIN: 90001, DEST: 90002, DEP_DELAY: 1 },
      { ORIGIN: 90002, DEST: 90001, DEP_DELAY: 2 },
    ),
    'both.csv': flights({ ORIGIN_AIRPORT_ID: 90001, DEST_AIRPORT_ID: 90002, DEP_DELAY: 10 }),
  });
  expect(await delays(lake)).toEqual([2, 10]);
});

test('the domestic and international tables add up, and the table of both replaces them', async () => {
  const [home, abroad] = [{ PASSENGERS: 1 }, { DEST: 'LHR', PASSENGERS: 10 }];
  const lake = await lakeWith({ d: segments(home), i: segments(abroad) });
  expect(await lake.column('select sum(passengers) from segments')).toEqual([11]);
  await lake.add({ all: segments(home, abroad) });
  expect(await lake.column('select sum(passengers) from segments')).toEqual([11]);
});

test('a newer look-up replaces the older until it is removed', async () => {
  const lake = await lakeWith({
    'old.dat': airports({ iata: 'AAA' }, { iata: 'BBB' }),
    'new.dat': airports({ iata: 'CCC' }),
  });
  expect(await lake.column('select iata from airports')).toEqual(['CCC']);
  expect(await lake.sources()).toMatchObject([{ stored: 0, superseded: 2 }, { stored: 1 }]);
  await lake.remove('new.dat');
  expect(await lake.column('select code from network_airports')).toEqual(['AAA', 'BBB']);
});

test('two downloads with one name are both kept, and told apart by id', async () => {
  const lake = await lakeWith({ 'T.csv': segments({ MONTH: 1 }) });
  await lake.add({ 'T.csv': segments({ MONTH: 2 }) });
  const [first] = await lake.sources();
  await expect(lake.remove('T.csv')).rejects.toThrow(new RegExp(`Several sources.*${first.id}`));
  await lake.remove(first.id);
  expect(await lake.column('select month from segments')).toEqual([2]);
  await expect(lake.remove('U.csv')).rejects.toThrow('Did you mean "T.csv"?');
});

test('a member is removed alone and comes back with its archive; the archive takes all with it', async () => {
  const path = file('all.zip', await zipOf({ 'f.csv': flights({}), 's.csv': segments({}) }));
  const lake = new TestLake();
  await lake.ingest([path]);
  await lake.remove('f.csv');
  expect(await lake.sources()).toMatchObject([{ file: 'all.zip:s.csv' }]);
  expect((await lake.ingest([path])).loaded).toHaveLength(1);
  await lake.remove(path);
  expect(filesUnder(lake.location)).toEqual(['manifest.json']);
});

test('a new month touches that month, and the closure is rebuilt only for routes or airports', async () => {
  const lake = await lakeWith({
    a: airports({ iata: 'AAA' }, { iata: 'BBB' }),
    r: routes('AAA>BBB'),
    march: flights({}),
  });
  const rebuiltBy = async (files) => {
    const before = filesUnder(join(lake.location, 'curated'));
    await lake.add(files);
    return filesUnder(join(lake.location, 'curated'))
      .filter((name) => !before.includes(name))
      .map((name) => name.replace(/\/v\d.*/, ''));
  };
  expect(await rebuiltBy({ april: flights({ FL_DATE: '2024-04-01' }) })).toEqual([
    ...['delay_cause_totals', 'flight_time_totals', 'flight_totals', 'flights'].map(
      (table) => `${table}/year=2024/month=04`,
    ),
    'traffic_months',
  ]);
  expect(await rebuiltBy({ airlines: '1,"Zed",\\N,"ZZ","ZZZ","","Testland","Y"\n' })).not.toContain(
    'connections',
  );
  expect(await rebuiltBy({ r2: routes('BBB>AAA') })).toContain('connections');
});
