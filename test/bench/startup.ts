// How long the command takes to start, over the time that the same Node takes to run nothing.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { buildCore, buildGenerated } from '../../build/steps.ts';
import { ROOT } from '../../build/tools.ts';
import { median, milliseconds, print, ratio } from './report.ts';

const REPEATS = 15;
const INSTALLED = path.join(ROOT, 'build/selvage.js');
const SOURCE = path.join(ROOT, 'core/cli/main.ts');

function timeOf(node: string, args: string[]) {
  const started = performance.now();
  execFileSync(node, args);
  return performance.now() - started;
}

/** The two take turns, so that a change in the machine's load meets both. */
function compare(work: string, node: string, args: string[], most?: number) {
  const pairs = Array.from({ length: REPEATS }, () => [
    timeOf(node, args),
    timeOf(node, ['-e', '']),
  ]);
  const [measured, bare] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  print({
    work,
    measured: milliseconds(measured),
    baseline: `Bare Node: ${milliseconds(bare)}`,
    ...ratio(measured / bare, { most }),
  });
}

/** A Node on the PATH from which the command has to move to the packaged one. */
function findNode20() {
  const name = path.basename(process.execPath);
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .map((folder) => path.join(folder, name))
    .find((node) => existsSync(node) && String(execFileSync(node, ['-v'])).startsWith('v20.'));
}

export async function benchStartup() {
  await buildGenerated();
  await buildCore();
  const [node, node20] = [process.execPath, findNode20()];
  compare('`selvage --version`, installed', node, [INSTALLED, '--version'], 4);
  compare('`selvage --version`, from source', node, [SOURCE, '--version'], 4);
  if (node20)
    compare('`selvage --version`, installed, on Node 20', node20, [INSTALLED, '--version'], 4);
  else console.error('There is no Node 20 on the PATH, so its row is left out.');
  compare('`selvage --help`, installed', node, [INSTALLED, '--help']);
}
