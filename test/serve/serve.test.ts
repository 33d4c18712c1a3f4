import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import readWorkbook from 'read-excel-file/node';
import { READ_ONLY } from '../../src/engines/engine.js';
import { allReports } from '../../src/reports/library.js';
import { withCommas } from '../../src/shared/text.js';
import { LINKS } from '../../src/site/page-data.js';
import { airlake, CLI, execute } from '../support/cli.js';
import { contentsOf, file } from '../support/files.js';
import { TestLake } from '../support/lake.js';
import { loadSample } from '../support/sample.js';
import { cellsOf, ENDLESS, figuresOf, nextRunOf, served } from './served.js';

const ownReport = (title: string) => `/*
title: ${title}
question: What was said?
parameters: { words: { type: text, default: hello }, loud: flag }
*/
with {{ params }}
select if(loud, upper(words), words) as said from params`;

const lake = new TestLake();
const own = file('echo.sql', ownReport('Echo'));
let server: Awaited<ReturnType<typeof served>>;
let before: object;
beforeAll(async () => {
  await loadSample(lake);
  before = contentsOf(lake.location);
  server = await served(lake, { ownReports: [dirname(own)], lakeFlags: ['--lake', lake.location] });
});
afterAll(() => server.stop());

const cli = (...words: string[]) => airlake([...words, '--lake', lake.location]);
const textOf = async (path: string, query = {}) => (await server.get(path, query)).page().text;
const suggested = async (query: object) => (await server.get('/suggestions', query)).json();

describe('the API', () => {
  test("gives the command line's bytes, and its notes in a header", async () => {
    const report = await server.get('/api/reports/punctuality', { from: 'Chicago', by: 'month' });
    const { out, err } = await cli(
      'report',
      'punctuality',
      '--from',
      'Chicago',
      '--by',
      'month',
      '--format',
      'json',
    );
    expect([report.headers['content-type'], report.text]).toEqual(['application/json', out]);
    expect(report.json()).toHaveLength(3);
    const [took] = JSON.parse(report.headers['airlake-notes']);
    expect(took).toMatch(/^Took .*Chicago/);
    expect(err).toContain(took);

    const q = "select 9007199254740993 as big, date '2024-02-29' as day, null as none, '=é' as text";
    expect((await server.get('/api/sql', { q })).text).toBe((await cli('sql', q, '--format', 'json')).out);
  });

  test('writes every format, and a download as --out would', async () => {
    const as = (format: string, more = {}) =>
      server.get('/api/reports/busiest-airports', { month: 'all', top: 2, format, ...more });
    const [first] = await lake.answer('busiest-airports', { month: 'all', top: 2 });
    const excel = await as('xlsx');
    expect(excel.headers['content-disposition']).toBe('attachment; filename="busiest-airports-all-2.xlsx"');
    const sheets = await readWorkbook(excel.bytes);
    expect(sheets.map(({ sheet }) => sheet)).toEqual(['2024-01', '2024-02', '2024-03']);
    expect(sheets[0].data[1].slice(1, 4)).toEqual([first.airport_code, first.airport, first.flights]);
    expect((await as('geojson')).json().features).toHaveLength(6);
    expect((await as('parquet')).bytes.subarray(-4).toString()).toBe('PAR1');
    expect((await as('table')).text).toMatch(/^month +airport_code/);
    const csv = (await as('csv')).text;
    expect(csv).toMatch(/^month,airport_code,/);
    expect((await as('csv', { _download: 1 })).text).toBe(`\ufeff${csv}`);
  });

  test("a wrong value is a 400 with the command line's message", async () => {
    const reply = await server.get('/api/reports/punctuality', { top: 'many' });
    expect([reply.status, `airlake: ${reply.json().error}\n`]).toEqual([
      400,
      (await cli('report', 'punctuality', '--top', 'many')).err,
    ]);
  });

  test.each([
    ['/api/reports/punctuality', { from: 'Chicgo' }, 400, 'Did you mean "Chicago'],
    ['/api/reports/punctuality', { form: 'ORD' }, 400, 'has no parameter --form'],
    ['/api/reports/punctuality', { format: 'pdf' }, 400, 'format takes table, csv'],
    ['/api/reports/punctuality', { format: 'geojson' }, 400, 'no geometry'],
    ['/api/reports/punctualty', {}, 404, 'Did you mean "punctuality"'],
    ['/api/sql', {}, 400, 'The query is empty.'],
    ['/api/sql', { q: 'drop view flights' }, 400, READ_ONLY],
    ['/api/sql', { q: 'select cast(name as integer) from airports' }, 400, 'The query failed.'],
    ['/api/nothing', {}, 404, 'There is nothing at'],
  ])('%s with %j is a %d', async (path, query, status, message) => {
    const reply = await server.get(path, query);
    expect([reply.status, reply.json().error]).toEqual([status, expect.stringContaining(message)]);
  });
});

describe('reports', () => {
  test('each has a field for each parameter', async () => {
    for (const { name, parameters } of allReports()) {
      // A wrong page number leaves the form, and spares the query.
      const fields = (await server.get(`/reports/${name}`, { _page: 0 }))
        .page()
        .querySelectorAll('.question [name]');
      expect([name, fields.map((field) => field.getAttribute('name')).sort()]).toEqual([
        name,
        parameters.map((parameter) => parameter.name).sort(),
      ]);
    }
  });

  test('each type of chart is drawn above its rows', async () => {
    for (const [type, name] of new Map(allReports().map(({ chart, name }) => [chart?.type, name]))) {
      const reply = await server.get(`/reports/${name}`);
      expect([name, figuresOf(reply)[0]?.chart.type, cellsOf(reply).length > 0]).toEqual([name, type, true]);
    }
  });

  test('the table, the charts, their captions and their links follow the question', async () => {
    const question = { from: 'ORD', period: '2024-01..2024-02', by: 'dest', top: 3 };
    const reply = await server.get('/reports/punctuality', { ...question, carrier: '' });
    const rows = await lake.answer('punctuality', question);
    expect(cellsOf(reply).map(([key, , flights]) => [key, flights])).toEqual(
      rows.map(({ key, flights }) => [key, withCommas(flights)]),
    );
    const [trend, bars] = figuresOf(reply);
    expect(trend.rows.map(({ on_time_pct }) => on_time_pct)).toEqual(
      (await lake.answer('punctuality', { ...question, by: 'month' })).map(({ on_time_pct }) => on_time_pct),
    );
    expect(bars.caption).toBe('Flights on time (%), by destination');
    const links = rows.map(({ key }) => `/airports/${key}?period=2024-01..2024-02`);
    expect(bars.rows.map((row) => row[LINKS.row]).sort()).toEqual(links.toSorted());
    expect(reply.text).toContain(`<a href="${links[0]}">`);
  });

  test('a question by name leads to the pages of what it came to', async () => {
    const reply = await server.get('/reports/traffic', { from: 'Madison', to: 'Denver' });
    const links = reply
      .page()
      .querySelectorAll('.scope a')
      .map((link) => link.getAttribute('href'));
    expect(links).toEqual(['/airports/MSN', '/airports/DEN', '/routes/MSN-DEN']);
  });

  test('months that come one after another are not drawn over each other', async () => {
    const [bars] = figuresOf(await server.get('/reports/carrier-punctuality', { month: 'all' }));
    const march = await lake.answer('carrier-punctuality', { month: '2024-03' });
    expect(bars.caption).toMatch(/, 2024-03$/);
    expect(bars.rows.map((row) => row.on_time_pct).sort()).toEqual(
      march.map((row) => row.on_time_pct).sort(),
    );
  });

  test('periods offer what is loaded and what the field takes', async () => {
    const page = (await server.get('/reports/busiest-airports')).page();
    const offered = (name) =>
      JSON.parse(page.querySelector(`#field-${name}`).getAttribute('data-choices')).map(({ value }) => value);
    expect(offered('month')).toEqual(['all', 'busiest', '2024-03', '2024-02', '2024-01']);
    expect(offered('period')).toEqual(['latest', 'all', '2024', '2024-Q1', '2024-03', '2024-02', '2024-01']);
  });

  test('a wrong value keeps the form, with the message under it', async () => {
    const reply = await server.get('/reports/punctuality', { period: 'spring' });
    expect(reply.status).toBe(400);
    expect(reply.page().querySelector('#field-period').getAttribute('value')).toBe('spring');
    expect(reply.page().querySelector('[role=alert]').text).toMatch(/^--period takes .* not "spring"\.$/);
  });

  test('the command line on the page gives the same answer in a shell', async () => {
    const words = `--it's "$HOME" \`id\` \\ !`;
    const asked = [
      ['/reports/echo', { words }],
      ['/sql', { q: `-- said\nselect '${words.replace("'", "''")}' as said` }],
    ];
    for (const [path, query] of asked) {
      const line = (await server.get(path, query)).page().querySelector('.line').text;
      const { out } = await execute('sh', [
        '-c',
        `airlake() { "$0" "${CLI}" "$@"; }; ${line}`,
        process.execPath,
      ]);
      expect(out.split('\n')[2]).toBe(words);
    }
  });

  test("the user's own show as they are written, and a broken one spoils no other", async () => {
    expect((await server.get('/api/reports/echo', { words: 'hi', loud: 'yes' })).json()).toEqual([
      { said: 'HI' },
    ]);
    writeFileSync(own, ownReport('Echo again'));
    file('hubs.sql', ownReport('My hubs'), dirname(own));
    file('broken.sql', 'select 1', dirname(own));
    const home = await server.get('/');
    expect(home.text).toContain('<a href="/reports/echo">Echo again</a>');
    expect(home.text).toContain('<a href="/reports/own-hubs">My hubs</a>');
    expect(home.text).toContain('The report broken.sql does not start with');
    expect((await server.get('/api/reports/hubs')).json()[0]).toHaveProperty('betweenness_pct');
  });
});

describe('paging', () => {
  const q = 'select i from range(5300) as t (i) order by i';
  test.each([
    [1, 0, 200, 'Rows 1 to 200 of more than 5,000'],
    [25, 4800, 200, 'Rows 4,801 to 5,000 of more than 5,000'],
    [26, 5000, 200, 'Rows 5,001 to 5,200 of 5,300'],
    [27, 5200, 100, 'Rows 5,201 to 5,300 of 5,300'],
    [28, 0, 0, 'There is no page 28'],
  ])('page %d of a long result', async (_page, first, length, words) => {
    const reply = await server.get('/sql', { q, _page });
    expect(cellsOf(reply).flat()).toEqual(Array.from({ length }, (_, index) => String(first + index)));
    expect(reply.text).toContain(words);
    expect(reply.text.includes('>Next<')).toBe(length === 200);
  });

  test('a query of chance is run again, but its pages fit together', async () => {
    const firstOf = async (more = {}) =>
      cellsOf(await server.get('/sql', { q: 'select uuid() as id from range(201)', ...more }))[0];
    expect(await firstOf()).not.toEqual(await firstOf());
    expect(await firstOf({ _page: 2 })).toEqual(await firstOf({ _page: 2 }));
  });

  test('a heading sorts all the pages, and a download has them all', async () => {
    const reply = await server.get('/sql', { q: 'select i from range(450) as t (i)', _sort: '-i', _page: 2 });
    expect(cellsOf(reply)[0]).toEqual(['249']);
    expect((await server.get('/api/sql', { q })).json()).toHaveLength(5300);
  });

  test('a large report is counted and paged', async () => {
    const rows = await lake.answer('flight-details', { top: 'all' });
    const reply = await server.get('/reports/flight-details', { top: 'all', _page: 26 });
    expect(reply.text).toContain(`Rows 5,001 to 5,200 of ${withCommas(rows.length)}`);
    expect(cellsOf(reply)[0].slice(0, 3)).toEqual([
      rows[5000].carrier_code,
      rows[5000].flight_number,
      rows[5000].origin,
    ]);
  });
});

describe('airports, carriers and routes', () => {
  test('their large figures are those of the flights', async () => {
    const [{ carrier_code: code, origin, dest }] = await lake.rows(
      'select * from flight_totals order by flights desc, 1, 2, 3 limit 1',
    );
    const pages = {
      [`/airports/${origin.toLowerCase()}`]: `origin = '${origin}'`,
      [`/carriers/${code}`]: `carrier_code = '${code}'`,
      [`/routes/${origin}-${dest}`]: `origin = '${origin}' and dest = '${dest}'`,
    };
    for (const [path, condition] of Object.entries(pages)) {
      const [flights] = await lake.column(`select count(*) from flights where month = 2 and ${condition}`);
      const reply = await server.get(path, { period: '2024-02' });
      expect(/<strong>(.*?)<\/strong> scheduled/.exec(reply.text)[1]).toBe(withCommas(flights));
      expect(figuresOf(reply).map(({ chart }) => chart.type)).toEqual(
        expect.arrayContaining(['lines', 'columns']),
      );
    }
  });

  test("a map's lines lead to routes, and their ends to airports", async () => {
    const [map] = figuresOf(await server.get('/airports/ORD'));
    const dests = await lake.column("select distinct dest from flights where origin = 'ORD' order by 1");
    expect(map.rows.map((row) => [row[LINKS.row], ...LINKS.ends.map((end) => row[end])]).sort()).toEqual(
      dests.map((dest) => [`/routes/ORD-${dest}`, '/airports/ORD', `/airports/${dest}`]),
    );
  });

  test('a route that nobody flies shows the trip instead', async () => {
    const legs = await lake.answer('trip', { from: 'MSN', to: 'SYD' });
    expect(cellsOf(await server.get('/routes/MSN-SYD')).map(([, origin]) => origin)).toEqual(
      legs.map(({ origin }) => origin),
    );
  });

  test('a period that is not loaded, and a code that is not known, are explained', async () => {
    expect(await textOf('/airports/ORD', { period: '1999' })).toMatch(
      /no flights from ORD in 1999\. Its files cover 2024-01 to 2024-03 .*; for other periods, load on-time flights/,
    );
    expect((await server.get('/airports/ORD', { period: 'spring' })).status).toBe(400);
    const unknown = await server.get('/routes/ORD-ORX');
    expect([unknown.status, unknown.page().text]).toEqual([
      404,
      expect.stringContaining('no airport "ORX". Did you mean "ORD"'),
    ]);
  });

  test.each([
    ["o'hare", '/airports/ORD'],
    ['ord', '/airports/ORD'],
    ['sao paulo', '/airports/GRU'],
    ['portland me', '/airports/PWM'],
    ['Portland, Maine', '/airports/PWM'],
    ['London, UK', '/airports/LHR'],
    ['ord lax', '/routes/ORD-LAX'],
    ['Madison to Denver', '/routes/MSN-DEN'],
    ['best time', '/reports/best-time-to-fly'],
  ])('a search for %s finds %s', async (q, href) => {
    expect((await suggested({ q }))[0].href).toBe(href);
  });

  test('a search goes to a code, lists what is in doubt, and mends a slip', async () => {
    expect((await server.get('/search', { q: 'ORD-LAX' })).headers.location).toBe('/routes/ORD-LAX');
    expect((await server.get('/search', { q: 'portland' })).text).toMatch(/airports\/PDX.*airports\/PWM/s);
    expect(await textOf('/search', { q: 'Chicgo' })).toContain('Did you mean "Chicago"');
  });

  test.each([
    ['airports', 'chic', 'punctuality', 'from'],
    ['airport', 'madi', 'airport-days', 'airport'],
    ['carrier', 'heron', 'traffic', 'carrier'],
    ['airline', 'heron', 'find-routes', 'airline'],
    ['place', 'lond', 'find-routes', 'from'],
    ['country', 'united k', 'airports-in-country', 'country'],
    ['state', 'wis', 'airports-in-state', 'state'],
    ['fare-city', 'chic', 'city-fares', 'city'],
  ])('a report takes what is suggested as %s', async (kind, q, report, parameter) => {
    const [{ value }] = await suggested({ kind, q });
    expect(
      (await server.get(`/api/reports/${report}`, { [parameter]: value })).json().length,
    ).toBeGreaterThan(0);
  });
});

describe('guards', () => {
  const LINK = { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'navigate', 'sec-fetch-dest': 'document' };
  const statusWith = async (path: string, headers: object) =>
    (await server.get(path, { q: 'select 1' }, { headers })).status;

  test.each([
    [{ host: 'example.test' }, 403],
    [{ host: '127.0.0.1.example.test' }, 403],
    [{ host: 'localhost:9' }, 200],
    [{ 'sec-fetch-site': 'cross-site' }, 403],
    [{ 'sec-fetch-site': 'same-site' }, 403],
    [{ 'sec-fetch-site': 'none' }, 200],
    [{ 'sec-fetch-site': 'none', 'sec-purpose': 'prefetch;prerender' }, 403],
    [{ origin: 'http://example.test' }, 403],
    [{ origin: 'http://127.0.0.1:9' }, 403],
    [{ origin: 'null' }, 403],
    [{ referer: 'http://example.test/' }, 403],
    [LINK, 403],
  ])('with %j, SQL is answered with %d', async (headers, status) => {
    for (const path of ['/api/sql', '/sql'])
      expect([path, await statusWith(path, headers)]).toEqual([path, status]);
  });

  test("its own pages may ask; another site's link opens a report, and shows SQL without running it", async () => {
    expect(await statusWith('/api/sql', { origin: server.origin, 'sec-fetch-site': 'same-origin' })).toBe(
      200,
    );
    expect((await server.get('/reports/hubs', {}, { headers: LINK })).status).toBe(200);
    expect(
      (await server.get('/reports/hubs', {}, { headers: { ...LINK, 'sec-fetch-dest': 'iframe' } })).status,
    ).toBe(403);
    expect(
      (await server.get('/sql', { q: ENDLESS }, { headers: LINK })).page().querySelector('pre').text,
    ).toBe(ENDLESS);
  });

  test('every reply has the policy, and only GET is served', async () => {
    const replies = [
      await server.get('/'),
      await server.get('/nothing'),
      await server.get('/api/reports'),
      await server.get('/api/sql', { q: 'select 1' }, { method: 'HEAD' }),
      await server.get('/api/sql', { q: 'select 1' }, { method: 'POST' }),
    ];
    expect(replies.map(({ status }) => status)).toEqual([200, 404, 200, 200, 405]);
    for (const { headers } of replies) {
      expect(headers['content-security-policy']).toMatch(
        /^default-src 'none'; script-src 'self'; style-src 'self';/,
      );
      expect(headers['x-content-type-options']).toBe('nosniff');
    }
  });

  test('no other file is read, by SQL or as a report', async () => {
    const other = file('other.sql', ownReport('Private'));
    const replies = [
      await server.get('/api/sql', { q: `select content from read_text('${other}')` }),
      await server.get('/api/sql', { q: `copy (select 1) to '${join(lake.location, 'curated', 'x.csv')}'` }),
      await server.get(`/api/reports/${encodeURIComponent(other)}`),
      await server.get('/assets/..%2F..%2Fpackage.json'),
    ];
    expect(replies.map(({ status }) => status)).toEqual([400, 400, 404, 404]);
  });
});

describe('a long query', () => {
  test('stops when its request is cancelled, while others are answered', async () => {
    const started = nextRunOf(lake, ENDLESS);
    const cancel = new AbortController();
    const reply = server.get('/api/sql', { q: ENDLESS }, { signal: cancel.signal }).catch(({ name }) => name);
    const { ended } = await started;
    expect((await server.get('/api/sql', { q: 'select 1 as one' })).json()).toEqual([{ one: 1 }]);
    cancel.abort();
    expect([await reply, await ended]).toEqual(['AbortError', 'The request was cancelled.']);
  });

  test.each([
    ['json', 0.05],
    ['csv', 0.5],
  ])('as %s stops at the time limit, after %d s', async (format, seconds) => {
    const hasty = await served(lake, { timeLimitMs: 50 });
    const reply = await hasty.get('/api/sql', { q: ENDLESS, format }).finally(hasty.stop);
    expect([reply.status, reply.json().error]).toEqual([
      504,
      expect.stringContaining(`stopped after ${seconds} s.`),
    ]);
  });
});

test('all this left the lake as it was, and nothing failed unexpectedly', () => {
  expect(contentsOf(lake.location)).toEqual(before);
  expect(server.notes).toEqual([expect.stringMatching(/^Invented data/)]);
});
