// Installs the last commit as users do, with packages from the registry: `npm run test:package`.
import { globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../build/tools.ts';
import { makeFolder, removeFolder } from '../project/fixtures.ts';
import { outputOf, start } from './processes.ts';
import { runWholeJob } from './whole-job.ts';

const isWindows = process.platform === 'win32';
const NPM = process.env.npm_execpath ?? expect.unreachable('Run this with `npm run test:package`.');
const { version } = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));

const root = makeFolder();
const at = (...names: string[]) => path.join(root, ...names);
const NODE_20 = at('node 20/node_modules/node/bin', isWindows ? 'node.exe' : 'node');
const CLONE = at('dépôt git');
afterAll(() => removeFolder(root));

/** As in a terminal whose Node is `node`, with nothing left of the npm script that runs this. */
function terminal(node: string, ...moreFolders: string[]): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([key]) => !/^(npm_|PATH$|INIT_CWD$)/i.test(key));
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const others = folders.filter((folder) => !folder.includes('node_modules'));
  const PATH = [path.dirname(node), ...moreFolders, ...others].join(path.delimiter);
  const { npm_config_registry } = process.env;
  return { ...Object.fromEntries(kept), PATH, npm_config_registry };
}

function npm(node: string, cwd: string, ...args: string[]): Promise<string> {
  return outputOf(start([node, NPM, ...args], { cwd, env: terminal(node) }));
}

function newProject(name: string): string {
  mkdirSync(at(name));
  writeFileSync(at(name, 'package.json'), '{}');
  return at(name);
}

test('Node 20 and a clone are at hand', async () => {
  await npm(process.execPath, newProject('node 20'), 'install', 'node@20');
  expect(await outputOf(start([NODE_20, '--version'], { cwd: root }))).toMatch(/^v20\./);
  await outputOf(start(['git', 'clone', '--quiet', ROOT, CLONE], { cwd: root }));
});

function testInstalled(packageFolder: string, binFolder: string): void {
  test('puts `selvage` on the PATH', async () => {
    const env = terminal(NODE_20, binFolder);
    const printed = await outputOf(start(['selvage --version'], { cwd: root, env, shell: true }));
    expect(printed.trim()).toBe(version);
  });

  test.each([
    ['Node 20', NODE_20],
    [`Node ${parseInt(process.versions.node)}`, process.execPath],
  ])('runs the whole job and serves the app on %s', (_, node) =>
    runWholeJob([node, path.join(packageFolder, 'build/selvage.js')]),
  );
}

describe('the tarball of `npm pack`', () => {
  const prefix = at('préfixe global');

  test('is made in a fresh clone, and installs globally on Node 20', async () => {
    await npm(NODE_20, CLONE, 'pack', '--pack-destination', root);
    await npm(
      NODE_20,
      root,
      'install',
      '--global',
      '--prefix',
      prefix,
      at(`selvage-${version}.tgz`),
    );
  });

  if (isWindows) testInstalled(path.join(prefix, 'node_modules/selvage'), prefix);
  else testInstalled(path.join(prefix, 'lib/node_modules/selvage'), path.join(prefix, 'bin'));
});

describe('a local git URL', () => {
  const url = `git+${pathToFileURL(CLONE).href}`;
  const project = at('mon projet à moi');
  const installed = path.join(project, 'node_modules/selvage');

  test('installs into a project on Node 20, built and without its sources', async () => {
    newProject(path.basename(project));
    await npm(NODE_20, project, 'install', url);
    const files = globSync('*', { cwd: installed }).filter((name) => name !== 'node_modules');
    expect(files.sort().join(' ')).toBe('LICENSE README.md build dist package.json resources');
  });

  test('is refused globally without the flag that keeps npm from leaving a dead link', async () => {
    const args = ['install', '--global', '--prefix', at('refusé'), url];
    const { errors } = start([NODE_20, NPM, ...args], { cwd: root, env: terminal(NODE_20) });
    expect(await errors).toContain('needs the flag --install-links');
  });

  test('gives that project `selvage/runtime`', async () => {
    const source = `import('selvage/runtime').then((all) => console.log(Object.keys(all).join()))`;
    const names = await outputOf(start([NODE_20, '-e', source], { cwd: project }));
    expect(names).toContain('LearnedCloth');
  });

  test('gives that project `selvage/simulator`, which says when Node is too old', async () => {
    const source = `import('selvage/simulator').then(({ Simulator }) => {
      const simulator = Simulator.fromExample('paper-sheet');
      simulator.step(simulator.restPoses());
      console.log(simulator.frame, simulator.converged);
    })`;
    const printed = await outputOf(start([process.execPath, '-e', source], { cwd: project }));
    expect(printed.trim()).toBe('1 true');
    expect(await start([NODE_20, '-e', source], { cwd: project }).errors).toContain('Node 22.12');
  });

  testInstalled(installed, path.join(project, 'node_modules/.bin'));
});
