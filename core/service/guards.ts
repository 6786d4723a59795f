import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { HttpError } from './http-error.ts';

/** Any port, since an SSH tunnel may change it. The name is what stops DNS rebinding. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

const COOKIE_ATTRIBUTES = 'HttpOnly; SameSite=Strict; Path=/';

const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "connect-src 'self'",
    "worker-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  // Together these isolate the page, which the kernels' shared memory needs.
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

export function newSecret(): string {
  return randomBytes(24).toString('base64url');
}

function matches(given: unknown, secret: string): boolean {
  if (typeof given !== 'string') return false;
  const [a, b] = [Buffer.from(given), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

function hasToken({ query, headers }: FastifyRequest, token: string): boolean {
  return (
    matches((query as { token?: unknown } | null)?.token, token) ||
    matches(headers.authorization, `Bearer ${token}`)
  );
}

/**
 * Every request needs a loopback host name, the page's own origin if it names one, and the token.
 * The page's scripts and fonts cannot carry the token, so a cookie admits them. Browsers share
 * cookies between a host's ports, so it holds another secret, which opens nothing but those files.
 */
export function addGuards(app: FastifyInstance, token: string): void {
  const pageKey = newSecret();
  app.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS);
    const { host = '', origin, cookie = '' } = request.headers;
    if (!LOOPBACK_HOST.test(host)) {
      throw new HttpError(403, 'Selvage answers only at 127.0.0.1 or localhost.');
    }
    if (origin !== undefined && origin !== `http://${host}`) {
      throw new HttpError(403, 'Selvage answers only its own page.');
    }
    // By the matched route, not by the URL, which has many spellings.
    const isPageFile = request.routeOptions.url === '/*';
    const pageCookie = `selvage-${request.socket.localPort}=${pageKey}`;
    if (hasToken(request, token)) {
      if (isPageFile) reply.header('set-cookie', `${pageCookie}; ${COOKIE_ATTRIBUTES}`);
      return;
    }
    if (isPageFile && cookie.split(';').some((pair) => matches(pair.trim(), pageCookie))) return;
    throw new HttpError(
      401,
      'The token is missing or wrong. Open the address that Selvage printed.',
    );
  });
}
