// Real folders that refuse writes. Each comes with the words that start a program subject to it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { temporaryFolder } from '../project/fixtures.ts';
import { Listener } from '../service/running-service.ts';
import { BUILT_COMMAND, CACHING_ENV } from './built.ts';

export const NO_READ_ONLY = 'Permissions do not bind this user, and setpriv cannot make them.';
export const NO_SMALL_DISK = 'A private tmpfs needs Linux, unshare, nsenter and user namespaces.';

/** Root ignores permissions, unless it gives up the capability to. */
const BOUND_BY_PERMISSIONS =
  process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-all'] : [];

function succeeds([program, ...words]: string[]): boolean {
  return spawnSync(program, words).status === 0;
}

/** Makes a folder and its files read-only. Undefined where a program could write there anyway. */
export function makeReadOnly(folder: string): string[] | undefined {
  for (const name of readdirSync(folder)) chmodSync(path.join(folder, name), 0o444);
  chmodSync(folder, 0o555);
  onTestFinished(() => chmodSync(folder, 0o755));
  const probe = `try { fs.writeFileSync(process.argv[1], '') } catch { process.exit(0) } process.exit(1)`;
  const words = [process.execPath, '-e', probe, path.join(folder, 'probe')];
  return succeeds([...BOUND_BY_PERMISSIONS, ...words]) ? BOUND_BY_PERMISSIONS : undefined;
}

/** A disk of 4 MiB, mounted where only this test's programs see it. */
export async function smallDisk() {
  const folder = temporaryFolder();
  const mount = 'mount -t tmpfs -o size=4m tmpfs "$0"';
  const unshare = ['--map-root-user', '--mount', 'sh', '-c'];
  if (!succeeds(['unshare', ...unshare, mount, folder])) return undefined;
  const holder = spawn('unshare', [...unshare, `${mount} && echo && exec cat`, folder]);
  onTestFinished(() => void holder.kill());
  await once(holder.stdout, 'data');
  const launcher = [
    'nsenter',
    `--target=${holder.pid}`,
    '--user',
    '--mount',
    '--preserve-credentials',
  ];
  if (!succeeds([...launcher, 'true'])) return undefined;

  const seenFromHere = `/proc/${holder.pid}/root${folder}`;
  const ballast = path.join(seenFromHere, 'ballast');
  const empty = () => rmSync(ballast, { force: true });
  function fill(bytesLeft: number) {
    empty();
    const { bavail, bsize } = statfsSync(seenFromHere);
    writeFileSync(ballast, Buffer.alloc(bavail * bsize - bytesLeft));
  }
  return { folder, seenFromHere, launcher, fill, empty };
}

function start(launcher: string[], words: string[]) {
  const [program, ...rest] = [...launcher, process.execPath, BUILT_COMMAND, ...words];
  const child = spawn(program, rest, { env: CACHING_ENV });
  onTestFinished(() => void child.kill());
  return child;
}

export async function selvage(launcher: string[], ...words: string[]) {
  const child = start(launcher, words);
  const [[code], stdout, stderr] = await Promise.all([
    once(child, 'close'),
    text(child.stdout),
    text(child.stderr),
  ]);
  return { code, stdout, stderr };
}

export async function serveThrough(launcher: string[], file: string): Promise<Listener> {
  const child = start(launcher, ['serve', file, '--json', '--projects', path.dirname(file)]);
  const [line] = await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]);
  expect(String(line)).toMatch(/^\{"url"/);
  return Listener.connect(JSON.parse(line).url);
}
