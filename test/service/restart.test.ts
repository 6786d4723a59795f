import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ServiceClient } from '../../core/service/api/client.ts';
import {
  RESUME_KEY_PATH,
  SEALED_TOKEN_HEADER,
  unsealToken,
} from '../../core/service/api/sealed-token.ts';
import { startService } from '../../core/service/service.ts';
import { temporaryFolder } from '../project/fixtures.ts';

const PATIENCE = { timeout: 30_000 };

function services() {
  const folders = { projectsFolder: temporaryFolder(), pageFolder: temporaryFolder() };
  const lastRunFile = path.join(folders.projectsFolder, '.last-run.json');
  async function start() {
    const service = await startService(folders);
    onTestFinished(() => service.close());
    const url = new URL(service.url);
    const keyUrl = new URL(RESUME_KEY_PATH + url.search, url);
    return { ...service, port: url.port, origin: url.origin, keyUrl };
  }
  return { start, lastRunFile };
}

test('a client follows a restarted service to its new token, and the old one is dead', async () => {
  const { start, lastRunFile } = services();
  const first = await start();
  let address = first.url;
  const client = new ServiceClient(first.url, async (next) => void (address = next));
  onTestFinished(client.subscribe(() => undefined));
  await expect.poll(() => existsSync(lastRunFile), PATIENCE).toBe(true);
  await client.get('project', {});
  if (process.platform !== 'win32') expect(statSync(lastRunFile).mode & 0o077).toBe(0);

  await first.close();
  const second = await start();
  expect(second.url).not.toBe(first.url);
  await expect.poll(() => address, PATIENCE).toBe(second.url);
  expect(await client.get('project', {})).toBeNull();
  await expect(new ServiceClient(first.url).get('project', {})).rejects.toMatchObject({
    status: 401,
  });
});

test('the key needs the token, and the old token does not unseal the new one', async () => {
  const { start } = services();
  const first = await start();
  expect((await fetch(first.origin + RESUME_KEY_PATH)).status).toBe(401);
  await fetch(first.keyUrl);
  await first.close();

  const second = await start();
  const sealed = (await fetch(second.origin)).headers.get(SEALED_TOKEN_HEADER);
  expect(sealed).not.toBeNull();
  const oldToken = first.keyUrl.searchParams.get('token') ?? '';
  await expect(unsealToken(sealed ?? '', oldToken)).rejects.toThrow();
});

test('a second service takes another port, and offers no sealed token there', async () => {
  const { start } = services();
  const first = await start();
  await fetch(first.keyUrl);
  const second = await start();
  expect(second.port).not.toBe(first.port);
  expect((await fetch(second.origin)).headers.has(SEALED_TOKEN_HEADER)).toBe(false);
});
