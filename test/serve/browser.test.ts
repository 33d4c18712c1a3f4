import { chromium } from 'playwright-core';
import readWorkbook from 'read-excel-file/node';
import { withCommas } from '../../src/shared/text.js';
import { TestLake } from '../support/lake.js';
import { airports } from '../support/rows.js';
import { loadSample } from '../support/sample.js';
import { ENDLESS, nextRunOf, served } from './served.js';

const withChromium = process.env.AIRLAKE_CHROMIUM ? describe : describe.skip;

withChromium('in a browser', () => {
  const lake = new TestLake();
  let server: Awaited<ReturnType<typeof served>>;
  let browser: Awaited<ReturnType<typeof chromium.launch>>;
  let page: Awaited<ReturnType<typeof browser.newPage>>;
  let complaints: string[];

  beforeAll(async () => {
    await loadSample(lake);
    server = await served(lake);
    browser = await chromium.launch({
      executablePath: process.env.AIRLAKE_CHROMIUM,
      args: ['--disable-quic', '--disable-background-networking'],
    });
    page = await browser.newPage();
    // Only a hang should end a wait.
    page.setDefaultTimeout(60_000);
    // The console is where a breach of the content security policy shows.
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on(
      'request',
      (request) => request.url().startsWith(server.origin) || complaints.push(request.url()),
    );
  });
  afterAll(() => Promise.all([browser.close(), server.stop()]));
  beforeEach(async () => {
    complaints = [];
    await page.setViewportSize({ width: 1200, height: 800 });
  });
  afterEach(() => expect(complaints).toEqual([]));

  const visit = (path: string) => page.goto(server.origin + path);
  const arriveAt = (path: string) => page.waitForURL(server.origin + path);
  const flightsShown = () => page.locator('.headlines strong').first().textContent();
  const flightsWhere = async (condition: string) =>
    withCommas((await lake.column(`select count(*) from flights where ${condition}`))[0]);
  const keys = async (...names: string[]) => {
    for (const name of names) await page.keyboard.press(name);
  };
  async function tabTo(selector: string) {
    const hasFocus = () => page.evaluate((wanted) => document.activeElement.matches(wanted), selector);
    for (let presses = 0; !(await hasFocus()); presses++) {
      if (presses === 80) throw new Error(`Tab does not reach ${selector}.`);
      await keys('Tab');
    }
  }
  async function rowsDownloadedBy(action: () => Promise<unknown>) {
    const [download] = await Promise.all([page.waitForEvent('download'), action()]);
    return (await readWorkbook(await download.path()))[0].data.slice(1);
  }

  test('find an airport, change the period, follow a route, go back, download Excel', async () => {
    await visit('/');
    await page.getByRole('combobox', { name: 'Search' }).fill('hare');
    await page.getByRole('option', { name: /ORD/ }).click();
    await arriveAt('/airports/ORD');
    expect(await flightsShown()).toBe(await flightsWhere("origin = 'ORD'"));

    await page.getByLabel('Period').click();
    await page.getByRole('option', { name: '2024-02 February' }).click();
    await arriveAt('/airports/ORD?period=2024-02');
    const inFebruary = await flightsWhere("origin = 'ORD' and month = 2");
    expect(await flightsShown()).toBe(inFebruary);

    await page.getByRole('link', { name: 'ORD-LAX' }).first().click();
    await arriveAt('/routes/ORD-LAX?period=2024-02');
    expect(await flightsShown()).toBe(await flightsWhere("origin = 'ORD' and dest = 'LAX' and month = 2"));

    await page.goBack();
    expect([await page.getByLabel('Period').inputValue(), await flightsShown()]).toEqual([
      '2024-02',
      inFebruary,
    ]);
    await page.goBack();
    await page.locator('.headlines', { hasText: '2024-01 to 2024-03' }).waitFor();
    expect(await page.getByLabel('Period').inputValue()).toBe('latest');
    await page.goForward();
    await page.locator('.headlines', { hasText: inFebruary }).waitFor();

    await page.getByRole('link', { name: 'Open in Best time to fly' }).first().click();
    const rows = await rowsDownloadedBy(() => page.getByRole('link', { name: 'Excel' }).click());
    expect(rows).toEqual((await lake.report('best-time-to-fly', { from: 'ORD', period: '2024-02' })).rows);
  });

  test('the same by keyboard alone', async () => {
    await visit('/status');
    await keys('/');
    await page.keyboard.type('punctuality');
    await page.getByRole('option', { name: 'Punctuality Report', exact: true }).waitFor();
    await keys('Enter');
    await arriveAt('/reports/punctuality');

    await tabTo('[name=from]');
    await page.keyboard.type('denv');
    await page.locator('[role=option]:first-child', { hasText: 'DEN' }).waitFor();
    await keys('ArrowDown', 'Enter');
    await arriveAt('/reports/punctuality?from=DEN');
    await tabTo('[name=period]');
    await page.keyboard.type('2024-01..2024-02');
    await keys('Enter');
    await arriveAt('/reports/punctuality?from=DEN&period=2024-01..2024-02');
    await keys('Tab', 'r');
    await arriveAt('/reports/punctuality?from=DEN&period=2024-01..2024-02&by=route');

    const { rows } = await lake.report('punctuality', {
      from: 'DEN',
      period: '2024-01..2024-02',
      by: 'route',
    });
    await tabTo('[data-download]');
    expect(await rowsDownloadedBy(() => keys('Enter'))).toEqual(rows);
    await page.reload();
    await tabTo('tbody a');
    await keys('Enter');
    await arriveAt(`/routes/${rows[0][0]}?period=2024-01..2024-02`);
  });

  test('a mark on a map leads to its airport, and one period takes the place of another', async () => {
    await visit('/reports/airport-passengers?year=2024');
    await page.getByLabel('Period').fill('2024-Q1');
    await keys('Enter');
    await arriveAt('/reports/airport-passengers?period=2024-Q1');
    await page.locator('svg circle', { hasText: 'DEN' }).click();
    await arriveAt('/airports/DEN?period=2024-Q1');
  });

  test('a query is written with the list of columns, paged, and cancelled', async () => {
    await visit('/sql');
    const editor = page.getByLabel('Query');
    await editor.fill('select ');
    await page.locator('summary', { hasText: /^flights / }).click();
    await page.getByRole('button', { name: 'flight_date' }).click();
    await page.keyboard.type(' from flights order by 1');
    await keys('Control+Enter');
    await page.getByRole('link', { name: 'Next' }).click();
    await page.getByText('Rows 201 to 400').waitFor();
    const dates = await lake.column('select flight_date from flights order by 1 limit 400');
    expect(await page.locator('tbody td').allInnerTexts()).toEqual(dates.slice(200));

    const started = nextRunOf(lake, ENDLESS);
    await editor.fill(ENDLESS);
    await page.getByRole('button', { name: 'Run' }).click();
    const { ended } = await started;
    await page.getByRole('button', { name: 'Cancel', exact: true }).click();
    expect(await ended).toBe('The request was cancelled.');
    expect(await page.getByRole('alert').textContent()).toBe('The query was cancelled.');
  });

  test('every kind of page draws its pictures and fits a phone, an open list included', async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    const paths = [
      '/',
      '/airports/ORD',
      '/routes/ORD-LAX',
      '/search?q=port',
      '/status',
      '/sql?q=select * from flights',
    ];
    for (const path of [...paths, '/reports/delay-causes', '/reports/market-competition']) {
      await visit(path);
      const blank = await page.locator('.chart:not(:has(svg [aria-label]))').count();
      expect([path, blank, await overflow()]).toEqual([path, 0, 0]);
    }
    await page.getByLabel('To', { exact: true }).fill('atl');
    await page.getByRole('option', { name: /ATL/ }).waitFor();
    expect(await overflow()).toBe(0);
  });

  test('markup in a name stays text in the list, the heading and the map', async () => {
    const name = '<img src=x onerror=console.log(1)> Field';
    await lake.add({ 'airports.dat': airports({ iata: 'QQQ', name }) }, { overlap: 'replace' });
    await visit('/reports/airports-in-country?country=Testland');
    expect(await page.locator('svg circle title').textContent()).toBe(name);
    await page.getByRole('combobox', { name: 'Search' }).fill('QQQ');
    await page.getByRole('option', { name }).click();
    await arriveAt('/airports/QQQ');
    expect(await page.locator('h1').textContent()).toBe(name);
  });
});
