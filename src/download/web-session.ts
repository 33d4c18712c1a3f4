import { EnvHttpProxyAgent, fetch, type Response } from 'undici';
import { RELEASE } from '../shared/package-root.js';

/** BTS takes minutes to build a year of T-100 before it sends the first byte. */
const TIMEOUT_MS = 600_000;

export class HttpFailure extends Error {
  constructor(readonly status: number) {
    super(`the server answered with status ${status}`);
  }

  get isFinal(): boolean {
    return this.status < 500 && this.status !== 408 && this.status !== 429;
  }
}

export interface WebSettings {
  /** An origin to ask in place of every publisher's, with the same paths. */
  mirror?: string;
  timeoutMs?: number;
}

/** Requests that share their cookies, as one visit in a browser does. */
export class WebSession {
  private readonly cookies = new Map<string, string>();
  private readonly dispatcher: EnvHttpProxyAgent;

  constructor(private readonly settings: WebSettings) {
    const { timeoutMs = TIMEOUT_MS } = settings;
    this.dispatcher = new EnvHttpProxyAgent({ headersTimeout: timeoutMs, bodyTimeout: timeoutMs });
  }

  /** A GET, or with `form` a POST. */
  async request(address: string, form?: Record<string, string>): Promise<Response> {
    const { pathname, search } = new URL(address);
    const cookie = [...this.cookies.values()].join('; ');
    const response = await fetch(
      this.settings.mirror ? new URL(pathname + search, this.settings.mirror) : address,
      {
        method: form ? 'POST' : 'GET',
        body: form && new URLSearchParams(form),
        headers: { 'user-agent': `airlake/${RELEASE}`, ...(cookie && { cookie }) },
        dispatcher: this.dispatcher,
      },
    );
    for (const header of response.headers.getSetCookie()) {
      const [pair = ''] = header.split(';');
      this.cookies.set(pair.split('=')[0] ?? '', pair);
    }
    if (!response.ok) throw new HttpFailure(response.status);
    return response;
  }

  close(): Promise<void> {
    return this.dispatcher.destroy();
  }
}
