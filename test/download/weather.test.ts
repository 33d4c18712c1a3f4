import { join } from 'node:path';
import { downloadsFor } from '../../src/download/publishers.js';
import { airlake } from '../support/cli.js';
import { lines, newFolder } from '../support/files.js';
import { TestLake } from '../support/lake.js';
import { serve } from '../support/server.js';
import { visibleFiles } from './publisher.js';

const queryOf = (url: string) => new URL(url, 'http://127.0.0.1').searchParams;

test('the command asks for one station at a time, a second apart, waits out a busy server, and the files load', async () => {
  const askedAt = [];
  const { origin, requests } = await serve(({ url }, response) => {
    if (askedAt.push(performance.now()) === 1) return response.writeHead(503).end('ERROR: busy');
    const station = queryOf(url).get('station');
    response.end(lines('station,valid,tmpf,metar', `${station},2013-06-01 00:51,70,${station} 010051Z`));
  });
  const cwd = newFolder();
  const { status } = await airlake(['download', 'weather', 'kjfk,HNL', '2013', '--mirror', origin], { cwd });
  expect(status).toBe(0);
  expect(requests.map(({ url }) => queryOf(url).get('station'))).toEqual(['JFK', 'JFK', 'PHNL']);
  expect(requests[2].url).toBe(
    '/cgi-bin/request/asos.py?station=PHNL&sts=2013-01-01T00:00:00Z&ets=2014-01-01T12:00:00Z' +
      '&data=all&tz=UTC&format=onlycomma&missing=M&trace=T&report_type=3&report_type=4',
  );
  // A slow machine only lengthens the gaps.
  expect(Math.min(askedAt[1] - askedAt[0], askedAt[2] - askedAt[1])).toBeGreaterThan(990);
  const folder = join(cwd, 'downloads');
  expect(visibleFiles(folder)).toEqual(['weather-JFK-2013.csv', 'weather-PHNL-2013.csv']);
  const lake = new TestLake();
  await lake.ingest([folder]);
  expect(await lake.column('select airport_code from weather order by 1')).toEqual(['HNL', 'JFK']);
});

test('months are files of their own, and a request that makes no sense is refused before it is sent', () => {
  const months = downloadsFor('weather', '2013-11..2013-12', 'YUM');
  expect(months.map(({ fileName, page }) => [fileName, queryOf(page).get('ets')])).toEqual([
    ['weather-NYL-2013-11.csv', '2013-12-01T12:00:00Z'],
    ['weather-NYL-2013-12.csv', '2014-01-01T12:00:00Z'],
  ]);
  expect(() => downloadsFor('weather', '2013')).toThrow('airlake download weather JFK,LGA 2013');
  expect(() => downloadsFor('weather', '2013', 'New York')).toThrow('"NEW YORK" is not the code');
  expect(() => downloadsFor('on-time', '2013', 'JFK')).toThrow('no airports');
});
