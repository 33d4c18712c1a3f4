import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import readWorkbook from 'read-excel-file/node';
import { allReports } from '../../src/reports/library.js';
import { BLUE, ORANGE } from '../../src/site/client/look.js';
import { TripSearch } from '../../src/site/client/trip-search.js';
import { readNetwork } from '../../src/site/trip-finder-page.js';
import { newFolder } from '../support/files.js';
import { lakeWith, TestLake } from '../support/lake.js';
import { airports, flights, masterCoordinate, routes, segments } from '../support/rows.js';
import { loadPublishedSample } from '../support/sample.js';
import { expectFinderToAgree } from '../support/trips.js';

/** These need more than Node, so they run only where the programs are named. CI names both. */
const withChromium = process.env.AIRLAKE_CHROMIUM ? describe : describe.skip;
const withOgrinfo = process.env.AIRLAKE_OGRINFO ? test : test.skip;

const lake = new TestLake().shared();
const site = newFolder();
beforeAll(async () => {
  await loadPublishedSample(lake);
  await lake.publish(site);
});

test('the trip finder answers as the reports do', async () => {
  const search = new TripSearch(await lake.read(({ engine }) => readNetwork(engine)));
  await expectFinderToAgree(lake, search, [
    'Portland',
    'London',
    'TVU',
    'london, canada',
    'Sao Paulo',
    'Chicago',
    'egkk',
    'Pullman',
    'LON',
    'Portland, ME',
    'Heathrow',
    'Chicago, USA',
  ]);
});

test('the workbook has a sheet a month, with names and real numbers', async () => {
  const sheets = await readWorkbook(join(site, 'results/monthly-airport-report.xlsx'));
  expect(sheets.map(({ sheet }) => sheet)).toEqual(['2024-01', '2024-02', '2024-03']);
  const [header, first] = sheets[1].data;
  const [expected] = await lake.answer('busiest-airports', { month: '2024-02' });
  expect(Object.fromEntries(header.map((name, index) => [name, first[index]]))).toMatchObject({
    Airport: expected.airport,
    'Flights per day': expected.flights_per_day,
    'Carrier 1': 'Heron Air (invented)',
  });
});

withOgrinfo('GDAL reads the geometry of every GeoJSON file and of its CSV', async () => {
  const names = readdirSync(join(site, 'results')).filter((name) => name.endsWith('.geojson'));
  expect(names.length).toBeGreaterThan(10);
  for (const name of names) {
    const { rows } = await lake.report(name.replace('.geojson', ''));
    for (const file of [name, name.replace('geojson', 'csv')]) {
      const listing = execFileSync(
        process.env.AIRLAKE_OGRINFO,
        ['-ro', '-al', '-geom=SUMMARY', join(site, 'results', file)],
        { maxBuffer: 1e8 },
      );
      expect([file, String(listing).match(/^ {2}(MULTI)?(POINT|LINESTRING|POLYGON)/gm).length]).toEqual([
        file,
        rows.length,
      ]);
    }
  }
});

withChromium('in a browser', () => {
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  let complaints: string[];
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: process.env.AIRLAKE_CHROMIUM,
      args: ['--disable-quic', '--disable-background-networking'],
    });
  });
  afterAll(() => browser.close());
  beforeEach(() => {
    complaints = [];
  });
  afterEach(() => expect(complaints).toEqual([]));

  async function open(name: string, folder = site, width = 1200) {
    const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
    page.on('console', (message) => complaints.push(`${name}: ${message.text()}`));
    page.on('pageerror', (error) => complaints.push(`${name}: ${error.message}`));
    page.on('requestfailed', (request) => complaints.push(`${name}: ${request.url()}`));
    page.on(
      'request',
      (request) => /^(file|data):/.test(request.url()) || complaints.push(`${name}: ${request.url()}`),
    );
    await page.goto(pathToFileURL(join(folder, name)).href);
    return page;
  }
  const pagesIn = (folder) => readdirSync(folder).filter((name) => name.endsWith('.html'));

  test('every page draws its picture, fits a phone and says the data is invented', async () => {
    expect(pagesIn(site)).toHaveLength(allReports().length + 2);
    for (const name of pagesIn(site)) {
      const page = await open(name, site, 375);
      const found = await page.evaluate(() => ({
        blankFigures: [...document.querySelectorAll('.chart')].filter(
          (chart) => !chart.querySelector('svg [aria-label]'),
        ).length,
        overflow: document.documentElement.scrollWidth - innerWidth,
        warning: document.querySelector('.warning').textContent.slice(0, 13),
      }));
      expect([name, found]).toEqual([name, { blankFigures: 0, overflow: 0, warning: 'Invented data' }]);
      await page.close();
    }
  });

  test('the month picker redraws all four charts', async () => {
    const page = await open('busiest-airports.html');
    await page.getByLabel('Month').selectOption('2024-03');
    const [{ weather_delays_per_day }] = await lake.answer('busiest-airports', { month: '2024-03' });
    expect(await page.locator('.panels svg').count()).toBe(4);
    expect(await page.locator('.panels section:last-child title').first().textContent()).toBe(
      `ATL: ${weather_delays_per_day}`,
    );
  });

  const titlesIn = (page, figure: number, mark: string) =>
    page.locator('.chart').nth(figure).locator(`[aria-label="${mark}"] title`).allTextContents();

  test("a page's pictures show the report with other parameters", async () => {
    const page = await open('punctuality.html');
    const months = await lake.answer('punctuality', { by: 'month' });
    expect(months.length).toBeGreaterThan(1);
    expect(await titlesIn(page, 0, 'dot')).toEqual(
      months.map(({ key, on_time_pct }) => `${key}\nOn time (%): ${on_time_pct}`),
    );
    expect(await titlesIn(page, 1, 'bar')).toHaveLength((await lake.answer('punctuality')).length);
  });

  test('the best weekday is named, and each cause of delay has its part of a bar', async () => {
    const days = await lake.answer('best-time-to-fly', { by: 'weekday' });
    const [best] = days.toSorted((a, b) => b.on_time_pct - a.on_time_pct);
    const times = await open('best-time-to-fly.html');
    expect(await times.locator('.key').last().textContent()).toContain(`Highest: ${best.name} `);

    const [{ name, weather_min }] = await lake.answer('delay-causes');
    expect(await titlesIn(await open('delay-causes.html'), 0, 'bar')).toContainEqual(
      expect.stringContaining(`${name}\nExtreme weather: ${weather_min.toLocaleString('en-US')} (`),
    );
  });

  test('a line breaks at a missing month, and new and dropped routes differ in colour', async () => {
    const own = await lakeWith({
      m: masterCoordinate(
        ...['AAA', 'BBB', 'CCC'].map((AIRPORT, id) => ({
          AIRPORT,
          AIRPORT_SEQ_ID: id + 1,
          AIRPORT_ID: id + 1,
          CITY_MARKET_ID: id + 1,
          LATITUDE: 35 + id * 5,
        })),
      ),
      s: segments(
        { YEAR: 2023, MONTH: 2, DEST: 'CCC', PASSENGERS: 3000 },
        ...[1, 2, 11, 12].map((MONTH) => ({ MONTH, PASSENGERS: 500 })),
      ),
    });
    const folder = newFolder();
    await own.publish(folder);
    const line = (await open('traffic.html', folder)).locator('[aria-label="line"] path');
    expect((await line.getAttribute('d')).match(/[ML]/g)).toEqual(['M', 'L', 'M', 'L']);

    const drawn = await (await open('route-changes.html', folder))
      .locator('[aria-label="geo"] path:has(title)')
      .evaluateAll((paths) => paths.map((path) => [path.textContent, path.getAttribute('stroke')]));
    expect(drawn).toEqual([
      ['AAA → BBB: new\nPassengers: 2,000', BLUE],
      ['AAA → CCC: dropped\nPassengers: 3,000', ORANGE],
    ]);
  });

  test('a table sorts and filters from the keyboard', async () => {
    const page = await open('airports-in-country.html');
    await page.getByRole('button', { name: 'Latitude' }).press('Enter');
    expect(await page.locator('tbody tr').first().textContent()).toContain('Anchorage');
    await page.getByLabel('Filter').fill('chicago');
    expect(await page.locator('tbody tr:visible').count()).toBe(2);
  });

  test('the finder suggests places, finds a trip over the date line and lists what is in reach', async () => {
    const page = await open('trip-finder.html');
    await page.getByLabel('From').fill('mad');
    expect(await page.locator('#from-places option').first().getAttribute('value')).toBe(
      'Madison, United States',
    );
    await page.getByLabel('From').fill('Madison');
    await page.getByLabel('To', { exact: true }).fill('TVU');
    await page.keyboard.press('Enter');
    const trip = await lake.answer('trip', { from: 'Madison', to: 'TVU' });
    expect(await page.locator('tbody td:nth-child(4)').allTextContents()).toEqual(
      trip.map(({ dest }) => dest),
    );
    await page.getByLabel('To', { exact: true }).fill('');
    await page.getByLabel('Most flights').fill('1');
    await page.keyboard.press('Enter');
    expect(await page.locator('.answer').textContent()).toBe(
      '2 cities within 1 flight of Madison, United States.',
    );
  });

  test('names from the data stay text, and pages work without look-ups', async () => {
    const name = '</script><img src=x onerror=alert(1)>';
    const odd = await lakeWith({
      a: airports({ iata: 'AAA', name, city: name, country: 'United States' }, { iata: 'BBB', lat: 11 }),
      r: routes('AAA>BBB'),
      s: segments({ ORIGIN: 'XXX', UNIQUE_CARRIER_NAME: name }),
      f: flights({}),
    });
    const folder = newFolder();
    await odd.publish(folder);
    let shown = 0;
    for (const pageName of pagesIn(folder)) {
      const page = await open(pageName, folder);
      expect(await page.locator('img').count()).toBe(0);
      shown += await page.getByRole('cell', { name }).count();
      await page.close();
    }
    expect(shown).toBeGreaterThan(3);
  });
});
