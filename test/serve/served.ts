import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { parse } from 'node-html-parser';
import { serveLake } from '../../src/serve/server.js';

/** Runs for hours, in little memory. */
export const ENDLESS = 'select sum(a.i * b.i % 7) from range(10000000) as a (i), range(10000000) as b (i)';

/** Unlike fetch, it sends any header as it is given. */
export async function get(address: string, options = {}) {
  const response = await new Promise((resolve, reject) =>
    request(address, { agent: false, ...options }, resolve)
      .on('error', reject)
      .end(),
  );
  const bytes = await buffer(response);
  const text = bytes.toString();
  return {
    status: response.statusCode,
    headers: response.headers,
    bytes,
    text,
    json: () => JSON.parse(text),
    page: () => parse(text, { blockTextElements: { script: true } }),
  };
}

/** A server in this process, on a free port of the loopback address. */
export async function served(lake, settings = {}) {
  const notes = [];
  const observer = { note: (text) => notes.push(text), progress: () => undefined };
  let ended: Promise<void>;
  const { origin, end } = await new Promise((resolve, reject) => {
    ended = serveLake(
      lake,
      { port: 0, ownReports: [], timeLimitMs: 600_000, lakeFlags: [], observer, ...settings },
      (address) => new Promise((end) => resolve({ origin: address.slice(0, -1), end })),
    );
    ended.catch(reject);
  });
  return {
    origin,
    notes,
    get: (path: string, query = {}, options = {}) =>
      get(
        `${origin}${path}${Object.keys(query).length > 0 ? `?${new URLSearchParams(query)}` : ''}`,
        options,
      ),
    stop() {
      end();
      return ended;
    },
  };
}

/** The texts of a page's first table. Its markup leaves out end tags, as HTML allows. */
export function cellsOf({ text }) {
  const [, body = ''] = /<tbody>(.*?)<\/tbody>/s.exec(text) ?? [];
  return body
    .split('<tr>')
    .slice(1)
    .map((row) =>
      row
        .split(/<td[^>]*>/)
        .slice(1)
        .map((cell) => parse(cell).text.trim()),
    );
}

export function figuresOf(reply) {
  return reply
    .page()
    .querySelectorAll('[data-figure]')
    .map((figure) => ({
      caption: figure.querySelector('figcaption')?.text,
      ...JSON.parse(figure.querySelector('script').rawText),
    }));
}

/** Resolves with the next read of a lake that runs this SQL, once it has begun. */
export function nextRunOf(lake, sql: string) {
  const read = lake.read;
  return new Promise((resolve) => {
    lake.read = (work, reading) => {
      const result = read.call(
        lake,
        (snapshot) => {
          const query = (text, options) => {
            if (text === sql) {
              lake.read = read;
              resolve({ ended: result.catch((error) => error.message) });
            }
            return snapshot.engine.query(text, options);
          };
          return work({ ...snapshot, engine: { query } });
        },
        reading,
      );
      return result;
    };
  });
}
