import { S3Client } from '@aws-sdk/client-s3';
import { S3Storage } from '../../src/aws/s3-storage.js';
import { WriteConflict } from '../../src/store/storage.js';
import { fakeAws } from '../support/server.js';

async function storageWith(answer) {
  const requests = [];
  const { config } = await fakeAws({}, (request, response) => {
    const [status, body] = answer(request, requests.push(request));
    response.writeHead(status).end(body);
  });
  return { storage: new S3Storage(new S3Client(config), 'lake'), requests };
}
const error = (status, code) => [status, `<Error><Code>${code}</Code></Error>`];

test('a listing follows its pages, waits out throttling and leaves out folders', async () => {
  const page = (keys, more = '') => [
    200,
    `<ListBucketResult>${keys.map((key) => `<Contents><Key>${key}</Key></Contents>`).join('')}${more}</ListBucketResult>`,
  ];
  const replies = [
    page(['raw/', 'raw/a &amp; b'], '<NextContinuationToken>t</NextContinuationToken>'),
    error(503, 'SlowDown'),
    page(['raw/c']),
  ];
  const { storage } = await storageWith((_, count) => replies[count - 1]);
  expect((await storage.list('raw/')).map(({ key }) => key)).toEqual(['raw/a & b', 'raw/c']);
});

test.each([
  [null, 'if-none-match', '*', error(412, 'PreconditionFailed')],
  ['"v1"', 'if-match', '"v1"', error(409, 'ConditionalRequestConflict')],
])('a write that replaces %s is conditional', async (replaces, header, value, refusal) => {
  const { storage, requests } = await storageWith(({ method }) =>
    method === 'PUT' ? refusal : [200, 'theirs'],
  );
  await expect(storage.write('manifest.json', 'ours', replaces)).rejects.toBeInstanceOf(WriteConflict);
  expect(requests[0].headers[header]).toBe(value);
  await expect(storage.write('manifest.json', 'theirs', replaces)).resolves.toBeUndefined();
});

test('a delete goes in batches of a thousand, and fails if one key does', async () => {
  const { storage, requests } = await storageWith((_, count) => [
    200,
    `<DeleteResult>${count === 2 ? '<Error><Key>k</Key><Message>Access Denied</Message></Error>' : ''}</DeleteResult>`,
  ]);
  await expect(storage.delete(Array.from({ length: 1001 }, (_, index) => `k${index}`))).rejects.toThrow(
    's3://lake/k: Access Denied',
  );
  expect(requests.map(({ body }) => body.match(/<Key>/g).length)).toEqual([1000, 1]);
});
