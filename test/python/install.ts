// Builds the Python package's wheel, and installs it in a new virtual environment outside the checkout.
import { execFileSync } from 'node:child_process';
import { globSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { ROOT } from '../../build/tools.ts';

export const PACKAGE = path.join(ROOT, 'resources/python');
const isWindows = process.platform === 'win32';

/** Gives `work` the environment's Python and its folder, which is removed afterwards. */
export async function withInstalledWheel(
  extras: string,
  work: (python: string, folder: string) => unknown,
) {
  const folder = mkdtempSync(path.join(tmpdir(), 'selvage-python-'));
  const python = path.join(folder, 'venv', isWindows ? 'Scripts/python.exe' : 'bin/python');
  const run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: folder, stdio: ['ignore', 2, 2] });
  try {
    run(process.env.PYTHON ?? (isWindows ? 'python' : 'python3'), '-m', 'venv', 'venv');
    run(python, '-m', 'pip', 'wheel', '--quiet', '--no-deps', PACKAGE);
    const [wheel] = globSync('*.whl', { cwd: folder });
    run(python, '-m', 'pip', 'install', '--quiet', '--no-compile', wheel + extras);
    await work(python, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
