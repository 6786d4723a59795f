// The window through a real SSH tunnel. Build first, then run it as root: node test/slurm/tunnel.ts
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { AppPage } from '../e2e/app-page.ts';
import { launchBrowser } from '../e2e/browser.ts';
import { writeScene } from '../project/fixtures.ts';
import { Daemons, enterPrivateNetwork, listeningAddresses, run } from './daemons.ts';

const SSHD = '/usr/sbin/sshd';
enterPrivateNetwork([SSHD, 'ssh', 'ssh-keygen'], 'openssh-server openssh-client');

const MAIN = fileURLToPath(new URL('../../core/cli/main.ts', import.meta.url));
const [SSH_PORT, SERVICE_PORT] = [2222, 8400];

const root = mkdtempSync(path.join(tmpdir(), 'selvage-tunnel-'));
const at = (name: string) => path.join(root, name);
const daemons = new Daemons();
const listensOn = (port: number) => () => listeningAddresses().includes(`127.0.0.1:${port}`);

before(async () => {
  for (const key of ['host', 'user']) run('ssh-keygen', '-t', 'ed25519', '-N', '', '-f', at(key));
  writeFileSync(at('known_hosts'), `check ${readFileSync(at('host.pub'), 'utf8')}`);
  const server = [
    `ListenAddress 127.0.0.1:${SSH_PORT}`,
    `HostKey ${at('host')}`,
    `AuthorizedKeysFile ${at('user.pub')}`,
    'AuthenticationMethods publickey',
    'PidFile none',
    // Otherwise it takes no key from under the temporary folder.
    'StrictModes no',
  ];
  const client = [
    'HostName 127.0.0.1',
    `Port ${SSH_PORT}`,
    'HostKeyAlias check',
    `UserKnownHostsFile ${at('known_hosts')}`,
    `IdentityFile ${at('user')}`,
    'IdentityAgent none',
    'BatchMode yes',
  ];
  writeFileSync(at('sshd_config'), server.join('\n'));
  writeFileSync(at('ssh_config'), client.join('\n'));
  // sshd's empty folder for privilege separation, which its service would make.
  mkdirSync('/run/sshd', { recursive: true });
  await daemons.start(
    at('sshd.log'),
    [SSHD, '-D', '-e', '-f', at('sshd_config')],
    listensOn(SSH_PORT),
  );
});
after(async () => {
  await daemons.stop();
  assert.deepEqual(listeningAddresses(), []);
  rmSync(root, { recursive: true });
});

for (const [route, hostname, port, hops] of [
  ['to the login node', '127.0.0.1', 9000, ['login']],
  ['on to a compute node', 'localhost', 9001, ['-J', 'login', 'node']],
] as const) {
  test(`the window works through a tunnel ${route}, at ${hostname}:${port}`, async (t) => {
    const [file, log] = [at(`${port}.selvage`), at(`serve-${port}.log`)];
    createFromSceneFile(file, writeScene(root));
    const own = new Daemons();
    t.after(() => own.stop());
    const printed = () => /http:\S+/.exec(readFileSync(log, 'utf8'))?.[0];
    const serve = [MAIN, 'serve', file, `--port=${SERVICE_PORT}`, `--projects=${at('projects')}`];
    await own.start(log, [process.execPath, ...serve], printed);
    const forward = ['-N', '-L', `${port}:127.0.0.1:${SERVICE_PORT}`];
    await own.start(
      at('ssh.log'),
      ['ssh', '-F', at('ssh_config'), ...forward, ...hops],
      listensOn(port),
    );
    assert.deepEqual(
      listeningAddresses().filter((one) => !/^(127\.0\.0\.1|\[::1\]):/.test(one)),
      [],
    );

    const url = Object.assign(new URL(printed() ?? ''), { hostname, port });
    const api = new URL(`/api/project${url.search}`, url);
    assert.equal((await fetch(api)).status, 200);
    assert.equal((await fetch(new URL(api.pathname, url))).status, 401);
    const origin = `http://${hostname}:${SERVICE_PORT}`;
    assert.equal((await fetch(api, { headers: { origin } })).status, 403);

    const browser = await launchBrowser();
    t.after(() => browser.close());
    const app = await AppPage.open(browser, url.href);
    app.page.setDefaultTimeout(120_000);
    await app.goTo('Motion');
    await app.button('Simulate').click();
    // The page learns of this over its WebSocket.
    await app.button('Continue to Train').waitFor();
    assert.ok(await app.page.evaluate(() => crossOriginIsolated));
    assert.deepEqual(
      app.faults.filter((fault) => !fault.startsWith(url.origin)),
      [],
    );
  });
}
