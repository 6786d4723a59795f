import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { ending } from './ending.js';

export const ROOT: string = path.dirname(import.meta.dirname);

export interface RunOptions {
  readonly cwd?: string;
  /** Sends the child's standard output to standard error, as build steps must. */
  readonly quiet?: boolean;
}

/** Runs a script under this Node, and ends this process with its exit code if it fails. */
export async function runScript(
  script: string,
  args: readonly string[],
  { cwd = ROOT, quiet = false }: RunOptions = {},
): Promise<void> {
  const child = spawn(process.execPath, [path.join(ROOT, script), ...args], {
    cwd,
    stdio: ['inherit', quiet ? 2 : 'inherit', 'inherit'],
  });
  const code = await ending(child);
  if (code !== 0) process.exit(code);
}

/** Runs a command of an installed package, without a shell. */
export async function runTool(
  packageName: string,
  command: string,
  args: readonly string[],
  options?: RunOptions,
): Promise<void> {
  const folder = path.join('node_modules', packageName);
  const manifest = readFileSync(path.join(ROOT, folder, 'package.json'), 'utf8');
  const { bin } = JSON.parse(manifest) as { bin: string | Record<string, string> };
  await runScript(path.join(folder, typeof bin === 'string' ? bin : bin[command]), args, options);
}
