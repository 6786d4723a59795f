import { createHash } from 'node:crypto';
import { existsSync, globSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT, runTool } from './tools.ts';

function hashFiles(patterns: readonly string[]): string {
  const hash = createHash('sha256');
  for (const name of globSync([...patterns, 'package-lock.json'], { cwd: ROOT }).sort()) {
    const file = path.join(ROOT, name);
    if (statSync(file).isFile()) hash.update(name).update(readFileSync(file));
  }
  return hash.digest('hex');
}

/** Runs `make` unless `outputFolder` was made from these very inputs. */
async function whenChanged(
  inputs: readonly string[],
  outputFolder: string,
  make: () => Promise<void>,
): Promise<void> {
  const stamp = path.join(ROOT, outputFolder, '.inputs');
  const hash = hashFiles(inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  await make();
  writeFileSync(stamp, hash);
}

export async function buildKernels(): Promise<void> {
  const inputs = [
    'core/kernels/assembly/*',
    'core/kernels/{term-codes,shell-constants}.ts',
    'build/compile-kernels.ts',
  ];
  await whenChanged(inputs, 'core/kernels/generated', async () => {
    const { compileKernels } = await import('./compile-kernels.ts');
    await compileKernels();
  });
}

/** Bundles renderer/viewer/ into a module of core/, which puts it in every exported page. */
export async function buildViewer(): Promise<void> {
  const inputs = [
    'renderer/viewer/*',
    'core/{errors,kernels,linalg,mesh,formats,materials,scene,physics,acap,runtime}/**',
    'build/{bundle-viewer,notices}.ts',
  ];
  await whenChanged(inputs, 'core/export/generated', async () => {
    const { bundleViewer } = await import('./bundle-viewer.ts');
    await bundleViewer();
  });
}

/** All that core/ needs in order to run from its source. */
export async function buildGenerated(): Promise<void> {
  await buildKernels();
  await buildViewer();
}

export async function buildCore(): Promise<void> {
  await whenChanged(['core/**', 'electron/**', 'tsconfig*.json'], 'dist/core', async () => {
    for (const folder of ['dist/core', 'dist/electron']) {
      rmSync(path.join(ROOT, folder), { recursive: true, force: true });
    }
    await runTool('typescript', 'tsc', ['-p', 'tsconfig.build.json'], { quiet: true });
  });
}

export async function buildWindow(): Promise<void> {
  const inputs = ['core/**', 'renderer/**', 'resources/{examples,icons}/**', 'build/notices.ts'];
  await whenChanged(inputs, 'dist/renderer', () =>
    runTool('vite', 'vite', ['build', 'renderer', '--logLevel', 'warn'], { quiet: true }),
  );
}

/** Bundles the engine into the Python package, which `pip install resources/python` then takes whole. */
export async function buildEngine(): Promise<void> {
  const folder = 'resources/python/src/selvage/_bundle';
  await whenChanged(['core/**', 'build/{bundle-engine,notices}.ts'], folder, async () => {
    const { bundleEngine } = await import('./bundle-engine.ts');
    await bundleEngine(folder);
  });
}

export async function buildAll(): Promise<void> {
  await buildGenerated();
  await buildCore();
  await buildWindow();
  await buildEngine();
}
