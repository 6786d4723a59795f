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
  const inputs = ['core/kernels/assembly/*', 'build/compile-kernels.ts'];
  await whenChanged(inputs, 'core/kernels/generated', async () => {
    const { compileKernels } = await import('./compile-kernels.ts');
    await compileKernels();
  });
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
  await whenChanged(['core/**', 'renderer/**', 'resources/**'], 'dist/renderer', () =>
    runTool('vite', 'vite', ['build', 'renderer', '--logLevel', 'warn'], { quiet: true }),
  );
}

export async function buildAll(): Promise<void> {
  await buildKernels();
  await buildCore();
  await buildWindow();
}
