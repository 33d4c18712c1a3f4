import type { HonoRequest } from 'hono';
import { secureHeaders } from 'hono/secure-headers';

const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

/** A page may load its own script and style and ask its own server, and nothing else. */
export const strictHeaders = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: ["'self'"],
    styleSrc: ["'self'"],
    imgSrc: ["'self'", 'data:'],
    connectSrc: ["'self'"],
    formAction: ["'self'"],
    baseUri: ["'none'"],
    frameAncestors: ["'none'"],
  },
  referrerPolicy: 'same-origin',
  strictTransportSecurity: false,
  xFrameOptions: 'DENY',
});

/** A site can point a name of its own at 127.0.0.1, and would then be allowed to read the replies. */
export function isOwnHost(request: HonoRequest): boolean {
  return OWN_HOST.test(request.header('host') ?? '');
}

/** Another port of this machine is another site too. A program such as curl sends none of these headers. */
export function isFromElsewhere(request: HonoRequest): boolean {
  const own = `http://${request.header('host')}`.toLowerCase();
  const [site, origin, referrer] = ['sec-fetch-site', 'origin', 'referer'].map((name) =>
    request.header(name)?.toLowerCase(),
  );
  if (origin !== undefined && origin !== own) return true;
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  return referrer !== undefined && !`${referrer}/`.startsWith(`${own}/`);
}

/** The user has followed a link and sees the page, which is not so of a picture, a frame or a script's request. */
export function isFollowedLink(request: HonoRequest): boolean {
  return request.header('sec-fetch-mode') === 'navigate' && request.header('sec-fetch-dest') === 'document';
}

/** A browser fetches what it guesses from an address that is still being typed. */
export function isGuess(request: HonoRequest): boolean {
  return /prefetch/.test(request.header('sec-purpose') ?? request.header('purpose') ?? '');
}
