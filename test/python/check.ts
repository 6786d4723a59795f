// `npm run test:python -- [ARGUMENTS OF PYTEST]`: ruff, mypy, and the tests on an installed wheel.
import { spawnSync } from 'node:child_process';
import { PACKAGE, withInstalledWheel } from './install.ts';

const CHECKS = [
  ['ruff', 'format', '--check'],
  ['ruff', 'check'],
  ['mypy'],
  ['pytest', '--quiet', ...process.argv.slice(2)],
];

await withInstalledWheel('[test]', (python) => {
  for (const check of CHECKS) {
    const { status } = spawnSync(python, ['-m', ...check], { cwd: PACKAGE, stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
  }
});
