import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/tools.ts';
import { COMMANDS } from '../../core/cli/command-list.ts';
import { SOURCE } from './selvage.ts';

const INSTALLED = path.join(ROOT, 'build/selvage.js');
const REPORT_LOADS = `data:text/javascript,
  import { registerHooks } from 'node:module';
  registerHooks({ load: (url, context, next) => (console.error(url), next(url, context)) });`;

function run(entry: string, ...args: string[]) {
  const words = ['--import', REPORT_LOADS, entry, ...args];
  const { stdout, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
  const named = (pattern: RegExp) => [
    ...new Set(Array.from(stderr.matchAll(pattern), ([, name]) => name)),
  ];
  return {
    stdout,
    stderr,
    modules: named(/\/core\/(.*)\.[jt]s$/gm),
    commands: named(/\/cli\/commands\/(\w+)/g),
    packages: named(/\/node_modules\/([^/]+)/g),
  };
}

test.each([SOURCE, INSTALLED])('--version loads one module and no package: %s', (entry) => {
  expect(run(entry, '--version')).toMatchObject({
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
    modules: ['cli/main'],
    packages: [],
  });
});

test('--help loads no command, and lists them all as they describe themselves', async () => {
  const { stdout, commands, packages } = run(SOURCE, '--help');
  expect({ commands, packages }).toEqual({ commands: [], packages: ['commander'] });

  const whole = new Command('selvage').version('1').configureHelp({ helpWidth: 80 });
  for (const { load } of COMMANDS) (await load())(whole);
  const listIn = (help: string) => help.slice(help.indexOf('Commands:'));
  expect(listIn(stdout)).toBe(listIn(whole.helpInformation()));
  const files = readdirSync(path.join(ROOT, 'core/cli/commands'));
  expect(COMMANDS.map(({ name }) => `${name}.ts`).sort()).toEqual(files.sort());
});

test('a command loads no other, and neither TensorFlow.js nor the service', () => {
  const { stdout, commands, packages } = run(INSTALLED, 'help', 'status');
  expect(stdout).toContain('the project file');
  expect(commands).toEqual(['status']);
  expect(packages.filter((name) => /tensorflow|fastify/.test(name))).toEqual([]);
});

test('a misspelt command gets a suggestion', () => {
  expect(run(INSTALLED, 'simulat').stderr).toContain('Did you mean simulate?');
});
