import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import type { IncomingMessage } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import {
  EVENTS_PATH,
  MAX_JSON_BYTES,
  MAX_UPLOAD_BYTES,
  ROUTES,
} from '../../core/service/api/routes.ts';
import { temporaryFolder } from '../project/fixtures.ts';
import { serve } from './running-service.ts';

const JSON_TYPE = { 'content-type': 'application/json' };
const UPGRADE = {
  connection: 'Upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': '13',
  'sec-websocket-key': Buffer.alloc(16).toString('base64'),
};

/** A service with a page, and a way to ask it things that `fetch` would tidy up first. */
async function guarded() {
  const folder = temporaryFolder();
  const pageFolder = path.join(folder, 'page');
  mkdirSync(pageFolder);
  writeFileSync(path.join(pageFolder, 'index.html'), '<title>Selvage</title>');
  writeFileSync(path.join(pageFolder, 'app.js'), 'export {};');
  writeFileSync(path.join(folder, 'private.txt'), 'not served');
  writeFileSync(path.join(pageFolder, '.inputs'), 'not served');
  const { url } = await serve({ pageFolder });
  const { hostname, port, origin, search } = new URL(url);

  async function ask(target: string, headers: Record<string, string> = {}, body?: string) {
    const method = body === undefined ? 'GET' : 'POST';
    const outgoing = request({ hostname, port, path: target, method, headers, agent: false });
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      outgoing.on('response', resolve).on('upgrade', resolve).on('error', reject).end(body);
    });
    const reply = response.statusCode === 101 ? '' : await text(response);
    response.socket?.destroy();
    return { status: response.statusCode, headers: response.headers, body: reply };
  }
  return { ask, folder, hostname, port, origin, search };
}

test('it listens on loopback, with a new token each time', async () => {
  const [one, other] = [await guarded(), await guarded()];
  expect(one.hostname).toBe('127.0.0.1');
  expect((await one.ask(`/api/project${one.search}`)).status).toBe(200);
  expect((await one.ask(`/api/project${other.search}`)).status).toBe(401);
});

test('every route, the page and the WebSocket need the token', async () => {
  const { ask, search } = await guarded();
  for (const [name, { kind }] of Object.entries(ROUTES)) {
    const reply = await ask(`/api/${name}`, JSON_TYPE, kind === 'get' ? undefined : '{}');
    expect([name, reply.status]).toEqual([name, 401]);
  }
  for (const target of ['/', '/app.js', '/?token=', '/api/project?token=%C3%A9']) {
    expect((await ask(target)).status).toBe(401);
  }
  expect((await ask(EVENTS_PATH, UPGRADE)).status).toBe(401);
  expect((await ask(EVENTS_PATH + search, UPGRADE)).status).toBe(101);
  const authorization = `Bearer ${search.split('=')[1]}`;
  expect((await ask('/api/project', { authorization })).status).toBe(200);
});

test('another origin is refused even with the token', async () => {
  const { ask, search, origin: own } = await guarded();
  for (const origin of ['http://other.invalid', 'null', 'http://127.0.0.1:1']) {
    expect((await ask(`/api/project${search}`, { origin })).status).toBe(403);
    expect((await ask(EVENTS_PATH + search, { ...UPGRADE, origin })).status).toBe(403);
  }
  expect((await ask(`/api/project${search}`, { origin: own })).status).toBe(200);
});

test('another host name is refused, and a tunnel’s port is not', async () => {
  const { ask, search, port } = await guarded();
  for (const host of [`other.invalid:${port}`, `localhost.other.invalid:${port}`]) {
    expect((await ask(`/${search}`, { host })).status).toBe(403);
  }
  const tunnel = { host: 'localhost:9000', origin: 'http://localhost:9000' };
  expect((await ask(`/api/project${search}`, tunnel)).status).toBe(200);
});

test('the page comes with its policy, and its cookie opens only the page’s files', async () => {
  const { ask, search } = await guarded();
  const page = await ask(`/${search}`);
  expect(page.body).toBe('<title>Selvage</title>');
  expect(page.headers['content-security-policy']).toMatch(
    /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/,
  );
  const cookie = String(page.headers['set-cookie']).split(';')[0];
  expect((await ask('/app.js', { cookie })).body).toBe('export {};');
  for (const target of ['/api/project', '/%61pi/project']) {
    expect((await ask(target, { cookie })).status).toBe(401);
  }
});

test('nothing outside the page’s folder is served', async () => {
  const { ask, folder, search } = await guarded();
  const absolute = encodeURI(path.join(folder, 'private.txt'));
  const climbs = [
    '../',
    '%2e%2e/',
    '..%2f',
    '..%5c',
    '%252e%252e/',
    'api/../../',
    'app.js%00/../../',
  ];
  for (const target of [...climbs.map((up) => `/${up}private.txt`), `/${absolute}`, '/.inputs']) {
    const { status, body } = await ask(target + search);
    expect([400, 403, 404]).toContain(status);
    expect(body).not.toContain('not served');
  }
});

test('malformed and oversized requests are refused with a reason', async () => {
  const { ask, search } = await guarded();
  const open = `/api/openProject${search}`;
  const tooLong = { ...JSON_TYPE, 'content-length': String(MAX_JSON_BYTES + 1) };
  const replies = [
    await ask(open, JSON_TYPE, '{'),
    await ask(open, JSON_TYPE, '{"path": 3}'),
    await ask(`/api/frames${search}&sequence=a&first=-1&count=1`),
    await ask(open, tooLong, '{}'),
    await ask(`/api/addFile${search}&fileName=a.csv`, JSON_TYPE, '{}'),
    await ask(`/api/restMesh${search}`),
  ];
  expect(replies.map(({ status }) => status)).toEqual([400, 400, 400, 413, 415, 409]);
  for (const { body } of replies) expect(JSON.parse(body)).toEqual({ error: expect.any(String) });
});

test('an upload, a body of unstated length and a header are each held to their limit', async () => {
  const { ask, search } = await guarded();
  const upload = {
    'content-type': 'application/octet-stream',
    'content-length': String(MAX_UPLOAD_BYTES + 1),
  };
  const chunked = { ...JSON_TYPE, 'transfer-encoding': 'chunked' };
  const replies = [
    await ask(`/api/inspectMesh${search}&fileName=a.obj`, upload, ''),
    await ask(`/api/openProject${search}`, chunked, ' '.repeat(MAX_JSON_BYTES + 1)),
    await ask(`/api/project${search}`, { padding: 'x'.repeat(20_000) }),
    await ask(`/api/project${search}`),
  ];
  expect(replies.map(({ status }) => status)).toEqual([413, 413, 431, 200]);
});

test('a refused request changes nothing', async () => {
  const { ask, search, port } = await guarded();
  const create = (query: string, headers = {}) =>
    ask(`/api/createFromSheet${query}`, { ...JSON_TYPE, ...headers }, '{}');
  const refused = [
    await create(''),
    await create(search, { origin: 'http://other.invalid' }),
    await create(search, { host: `other.invalid:${port}` }),
    await create(search, { 'content-type': 'text/plain' }),
  ];
  expect(refused.map(({ status }) => status)).toEqual([401, 403, 403, 415]);
  expect((await ask(`/api/project${search}`)).body).toBe('null');
  expect((await create(search)).status).toBe(200);
});

test('an oversized WebSocket message ends that connection only', async () => {
  const { ask, port, search } = await guarded();
  const socket = new WebSocket(`ws://127.0.0.1:${port}${EVENTS_PATH}${search}`);
  await once(socket, 'open');
  socket.send('x'.repeat(10_000));
  await once(socket, 'close');
  expect((await ask(`/api/project${search}`)).status).toBe(200);
});
