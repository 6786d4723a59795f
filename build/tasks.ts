// What each npm script does, once bootstrap.js has installed the packages.
import { buildAll, buildEngine, buildGenerated, buildKernels, buildWindow } from './steps.ts';
import { runScript, runTool } from './tools.ts';

// npm moves to the package's folder, but a user's paths are relative to where they typed them.
const userFolder = process.env.INIT_CWD ?? process.cwd();

const tasks: Record<string, (args: string[]) => Promise<void>> = {
  build: buildAll,
  kernels: buildKernels,
  generated: buildGenerated,

  async start(args) {
    await buildAll();
    await runScript('build/start.ts', args, { cwd: userFolder });
  },

  async selvage(args) {
    await buildGenerated();
    if (args.includes('serve')) await buildWindow();
    await runScript('core/cli/main.ts', args, { cwd: userFolder });
  },

  async test(args) {
    await buildAll();
    await runTool('vitest', 'vitest', ['run', '--project', 'quick', ...args]);
  },

  async 'test-slow'(args) {
    await buildAll();
    await runTool('vitest', 'vitest', ['run', '--project', 'slow', ...args]);
  },

  async 'test-python'(args) {
    await buildGenerated();
    await buildEngine();
    await runScript('test/python/check.ts', args);
  },

  async dist(args) {
    await buildAll();
    await runTool('electron-builder', 'electron-builder', ['--publish', 'never', ...args]);
  },

  async 'test-package'(args) {
    await buildAll();
    const config = 'test/package/vitest.config.js';
    await runTool('vitest', 'vitest', ['run', '--config', config, ...args]);
  },

  async interop(args) {
    await buildGenerated();
    await runScript('test/interop/install.ts', []);
    await runTool('vitest', 'vitest', [
      'run',
      '--config',
      'test/interop/vitest.config.js',
      ...args,
    ]);
  },

  async bench(args) {
    await buildKernels();
    if (args.includes('python')) await buildEngine();
    await runScript('test/bench/main.ts', args);
  },

  async lint(args) {
    await buildGenerated();
    await runTool('eslint', 'eslint', ['--max-warnings', '0', ...args]);
  },

  async typecheck() {
    await buildGenerated();
    await runTool('typescript', 'tsc', ['-p', '.']);
    await runTool('vue-tsc', 'vue-tsc', ['-p', 'renderer']);
  },

  format: () => runTool('prettier', 'prettier', ['--write', '--log-level', 'warn', '.']),
  'format-check': () => runTool('prettier', 'prettier', ['--check', '.']),
};

const [name, ...args] = process.argv.slice(2);
await tasks[name](args);
