// Servers for a check, on a network of the check's own that has nothing but loopback.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const INSIDE = '--inside-private-network';

export function run(command: string, ...args: string[]): string {
  return execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** Starts this script again in new namespaces, and returns only in there. */
export function enterPrivateNetwork(programs: string[], packages: string): void {
  if (process.argv.includes(INSIDE)) {
    assert.deepEqual(networkInterfaces(), {}, 'This is not a new network namespace.');
    run('ip', 'link', 'set', 'lo', 'up');
    // Slurm asks for configured addresses only, and glibc does not count 127.0.0.1 as one.
    run('ip', 'address', 'add', '127.0.0.2/8', 'dev', 'lo');
    run('hostname', 'localhost');
    return;
  }
  const isThere = (name: string) => spawnSync('which', [name]).status === 0;
  if (process.getuid?.() !== 0 || ![...programs, 'unshare', 'ip', 'ss'].every(isThere)) {
    console.error(`This check needs root on Linux, and: apt-get install iproute2 ${packages}`);
    process.exit(1);
  }
  const args = ['--net', '--uts', process.execPath, process.argv[1], INSIDE];
  process.exit(spawnSync('unshare', args, { stdio: 'inherit' }).status ?? 1);
}

export async function until<Value>(what: string, probe: () => Value, seconds = 300) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await sleep(500)) {
    const value = probe();
    if (value) return value;
  }
  throw new Error(`Waited ${seconds} s for ${what}.`);
}

/** Every TCP and UDP address that something listens on. */
export function listeningAddresses(): string[] {
  const lines = run('ss', '--listening', '--tcp', '--udp', '--numeric', '--no-header').split('\n');
  return lines.flatMap((line) => line.split(/\s+/)[4] ?? []).sort();
}

export class Daemons {
  private readonly stoppers: (() => Promise<unknown>)[] = [];

  /** Its output goes to `log`. The program must stay in the foreground. */
  async start(log: string, [command, ...args]: string[], isReady: () => unknown): Promise<void> {
    const output = openSync(log, 'a');
    const child = spawn(command, args, { stdio: ['ignore', output, output] });
    closeSync(output);
    const exited = once(child, 'exit');
    process.on('exit', () => child.kill());
    this.stoppers.unshift(() => (child.kill(), exited));
    await until(command, () => {
      assert.equal(child.exitCode, null, `${command} ended: ${readFileSync(log, 'utf8')}`);
      return isReady();
    });
  }

  /** By their process ids, the last first. */
  async stop(): Promise<void> {
    for (const stop of this.stoppers.splice(0)) await stop();
  }
}
