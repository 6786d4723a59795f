// Opens the desktop app or, where that cannot be, serves the same app to a browser.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { runElectron } from './run-electron.ts';
import { ROOT, runScript } from './tools.ts';

const DOWNLOAD_TIMEOUT_MS = 5 * 60_000;
const require = createRequire(import.meta.url);
const args = process.argv.slice(2);

/** Runs the desktop app until it quits, or returns why it cannot. */
async function openDesktopApp(): Promise<string | undefined> {
  if (args.some((arg) => arg.startsWith('--port'))) return 'A port was asked for';
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return 'There is no display';
  }
  const packageFolder = path.dirname(require.resolve('electron/package.json'));
  if (!existsSync(path.join(packageFolder, 'dist'))) console.error('Downloading Electron, once…');
  // It returns at once if the binary is there. Run this way, a failure prints no stack trace.
  const install = spawnSync(process.execPath, [path.join(packageFolder, 'install.js')], {
    stdio: ['ignore', 'inherit', 'ignore'],
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  if (install.status !== 0) return "Electron's binary could not be downloaded";

  return runElectron(require('electron') as string, [ROOT, ...args]);
}

const obstacle = await openDesktopApp();
if (obstacle !== undefined) {
  console.error(`${obstacle}, so Selvage is served to your browser instead.`);
  await runScript('dist/core/cli/main.js', ['serve', ...args], { cwd: process.cwd() });
}
