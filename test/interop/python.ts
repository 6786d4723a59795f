import { execFile } from 'node:child_process';
import path from 'node:path';
import { promisify } from 'node:util';

export const ENVIRONMENTS = ['readers', 'blender'] as const;
type Environment = (typeof ENVIRONMENTS)[number];

export function environmentFolder(environment: Environment): string {
  return path.join(import.meta.dirname, '../../.venv-interop', environment);
}

export function pythonOf(environment: Environment): string {
  const program = process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python';
  return path.join(environmentFolder(environment), program);
}

/** Runs a script in `folder`, and returns the last line of JSON that it printed. */
export async function runPython(
  environment: Environment,
  folder: string,
  script: string,
  ...args: string[]
) {
  const { stdout } = await promisify(execFile)(
    pythonOf(environment),
    [path.resolve(import.meta.dirname, script), ...args],
    { cwd: folder, maxBuffer: 2 ** 28 },
  );
  return JSON.parse(stdout.split('\n').findLast((line) => /^[[{]/.test(line)) ?? stdout);
}
