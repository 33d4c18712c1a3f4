import { GlueClient } from '@aws-sdk/client-glue';
import { crawlIfChanged } from '../../src/aws/crawlers.js';
import { FolderStorage } from '../../src/store/folder-storage.js';
import { newFolder } from '../support/files.js';
import { awsError, fakeAws } from '../support/server.js';

const after = (Status: string, daysAgo: number, State = 'READY') => ({
  State,
  LastCrawl: { Status, StartTime: Date.now() / 1000 - daysAgo * 86_400, ErrorMessage: 'No access to target' },
});
const problem = expect.stringContaining('The crawler c failed: No access to target');

test.each([
  ['never run', { State: 'READY' }, 'rejected/', {}, { isStarted: true }, 1],
  ['with nothing to crawl', { State: 'READY' }, 'empty/', {}, { isStarted: false }, 0],
  ['last run before the newest file', after('SUCCEEDED', 1), 'rejected/', {}, { isStarted: true }, 1],
  ['last run after the newest file', after('SUCCEEDED', -1), 'rejected/', {}, { isStarted: false }, 0],
  ['that someone stopped', after('CANCELLED', -1), 'rejected/', {}, { isStarted: true }, 1],
  ['that failed yesterday', after('FAILED', 1), 'rejected/', {}, { isStarted: false, problem }, 0],
  ['that failed over a week ago', after('FAILED', 8), 'rejected/', {}, { isStarted: true, problem }, 1],
  ['running again', after('FAILED', 8, 'RUNNING'), 'rejected/', {}, { isStarted: false }, 0],
  [
    'started by another just now',
    { State: 'READY' },
    'rejected/',
    awsError('CrawlerRunningException'),
    { isStarted: false },
    1,
  ],
])('a crawler %s', async (_, Crawler, prefix, StartCrawler, expected, calls) => {
  const storage = new FolderStorage(newFolder());
  await storage.write('rejected/a', 'x');
  const { config, inputsOf } = await fakeAws({ GetCrawler: { Crawler }, StartCrawler });
  expect(await crawlIfChanged(new GlueClient(config), storage, 'c', prefix)).toEqual(expected);
  expect(inputsOf('StartCrawler')).toHaveLength(calls);
});
