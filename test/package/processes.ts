import { type ChildProcessWithoutNullStreams as Child, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import type { ServiceClient } from '../../core/service/api/client.ts';

export const PATIENCE = { timeout: 90_000 };

export interface Started {
  readonly child: Child;
  /** Every descendant inherits standard error, so this resolves only once none is left. */
  readonly errors: Promise<string>;
}

export function start(
  [executable, ...args]: readonly string[],
  options: { cwd: string; env?: NodeJS.ProcessEnv; shell?: boolean },
): Started {
  const child = spawn(executable, args, options);
  onTestFinished(() => void child.kill());
  return { child, errors: text(child.stderr) };
}

/** Standard output, of a process that must succeed. */
export async function outputOf({ child, errors }: Started): Promise<string> {
  const [output, [code]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  expect(code, output + (await errors)).toBe(0);
  return output;
}

export function firstLineOf({ child, errors }: Started): Promise<string> {
  return Promise.race([
    once(createInterface(child.stdout), 'line').then(([line]) => line as string),
    errors.then((complaint) => Promise.reject(new Error(`It printed nothing. ${complaint}`))),
  ]);
}

/** Gives the open project far more to simulate than a test lasts, and waits for that to begin. */
export async function startLongJob(client: ServiceClient): Promise<void> {
  const { scene } = (await client.get('project', {})) ?? expect.unreachable('No project is open.');
  const motion = { kind: 'random', seed: 1 };
  const long = {
    mesh: { kind: 'sheet', resolution: 33 },
    material: scene.material,
    grasps: [{ name: 'corner', vertices: [0] }],
    sequences: [{ name: 'long', role: 'train', frames: 20_000, motion }],
  };
  await client.post('replaceScene', { scene: long });
  await client.post('startJob', { kind: 'simulate' });
  const done = async () => (await client.get('jobs', {})).at(-1)?.progress?.done ?? 0;
  await expect.poll(done, PATIENCE).toBeGreaterThan(0);
}
