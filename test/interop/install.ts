// Installs other people's readers, each set in a virtual environment of its own.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ENVIRONMENTS, environmentFolder, pythonOf } from './python.ts';

const python = process.env.PYTHON ?? (process.platform === 'win32' ? 'python' : 'python3');

for (const environment of ENVIRONMENTS) {
  const list = path.join(import.meta.dirname, `requirements-${environment}.txt`);
  const stamp = path.join(environmentFolder(environment), 'installed.txt');
  const wanted = readFileSync(list, 'utf8');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) continue;
  console.error(`Installing ${path.basename(list)}`);
  execFileSync(python, ['-m', 'venv', environmentFolder(environment)], { stdio: 'inherit' });
  execFileSync(pythonOf(environment), ['-m', 'pip', 'install', '--quiet', '-r', list], {
    stdio: 'inherit',
  });
  writeFileSync(stamp, wanted);
}
