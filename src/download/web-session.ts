import { Agent, type Dispatcher, EnvHttpProxyAgent, fetch, type Response } from 'undici';
import { RELEASE } from '../shared/package-root.js';

/** BTS takes minutes to build a year of T-100 before it sends the first byte. */
export const TIMEOUT_MS = 600_000;

export class HttpFailure extends Error {
  constructor(
    readonly status: number,
    /** How long the server asked to be left alone. */
    readonly retryAfterMs?: number,
  ) {
    super(`the server answered with status ${status}`);
  }

  get isFinal(): boolean {
    return this.status < 500 && this.status !== 408 && this.status !== 429;
  }
}

/** `Retry-After` holds seconds or a date. The date is by the server's clock, which may not be ours. */
function retryAfterOf({ headers }: Response): number | undefined {
  const value = headers.get('retry-after') ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  const wait = Date.parse(value) - (Date.parse(headers.get('date') ?? '') || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

export interface WebSettings {
  /** An origin to ask in place of every publisher's, with the same paths. */
  mirror?: string;
  timeoutMs?: number;
  /** Breaks off whatever is under way. */
  signal?: AbortSignal;
}

/** Requests that share their cookies, as one visit in a browser does. */
export class WebSession {
  private readonly cookies = new Map<string, string>();
  private readonly dispatcher: Dispatcher;

  constructor(private readonly settings: WebSettings) {
    const { timeoutMs = TIMEOUT_MS } = settings;
    const timeouts = { headersTimeout: timeoutMs, bodyTimeout: timeoutMs };
    // The proxy agent prints a warning that it is experimental, so it is made only where it is needed.
    const hasProxy = Object.keys(process.env).some((name) => /^https?_proxy$/i.test(name));
    this.dispatcher = hasProxy ? new EnvHttpProxyAgent(timeouts) : new Agent(timeouts);
  }

  /** A GET, or with `form` a POST. */
  async request(
    address: string,
    form?: Record<string, string>,
    headers: Record<string, string> = {},
  ): Promise<Response> {
    const { pathname, search } = new URL(address);
    const cookie = [...this.cookies.values()].join('; ');
    const response = await fetch(
      this.settings.mirror ? new URL(pathname + search, this.settings.mirror) : address,
      {
        method: form ? 'POST' : 'GET',
        body: form && new URLSearchParams(form),
        headers: { 'user-agent': `airlake/${RELEASE}`, ...(cookie && { cookie }), ...headers },
        signal: this.settings.signal,
        dispatcher: this.dispatcher,
      },
    );
    for (const header of response.headers.getSetCookie()) {
      const [pair = ''] = header.split(';');
      this.cookies.set(pair.split('=')[0] ?? '', pair);
    }
    if (!response.ok) throw new HttpFailure(response.status, retryAfterOf(response));
    return response;
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }
}
