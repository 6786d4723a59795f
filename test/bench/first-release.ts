import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Engine } from './frame-times.ts';
import { RESULTS } from './shake.ts';

const COMMIT = '0a72c94';
const MODULES = [
  'physics/simulator',
  ...['grasp-poses', 'grips', 'motion', 'resolve', 'schema'].map((name) => `scene/${name}`),
];

/** The first release's simulator, built from git's history with this checkout's packages. */
export async function firstRelease(): Promise<Engine> {
  const folder = path.join(RESULTS, `release-${COMMIT}`);
  if (!existsSync(path.join(folder, 'core/kernels/generated/binary.ts'))) {
    mkdirSync(folder, { recursive: true });
    const archive = path.join(folder, 'source.tar');
    const root = path.join(import.meta.dirname, '../..');
    execFileSync('git', ['archive', '--output', archive, COMMIT], { cwd: root });
    execFileSync('tar', ['-xf', archive], { cwd: folder });
    execFileSync('ln', ['-sfn', path.join(root, 'node_modules'), 'node_modules'], { cwd: folder });
    execFileSync(process.execPath, ['build/tasks.ts', 'kernels'], { cwd: folder });
  }
  const load = (name: string) => import(pathToFileURL(path.join(folder, `core/${name}.ts`)).href);
  return Object.assign({}, ...(await Promise.all(MODULES.map(load))));
}
