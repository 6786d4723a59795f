// Runs the Electron in node_modules, and tells a user's quitting from a failure to start.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { ending } from './ending.js';

/** Windows' STATUS_CONTROL_C_EXIT. */
const CONTROL_C_EXIT = 0xc000013a;
/** Of a plain exit, and of SIGHUP, SIGINT and SIGTERM. */
const QUIT_CODES = [0, 129, 130, 143, CONTROL_C_EXIT];
const SETUID = 0o4000;
/** The kernel's settings that deny user namespaces, each with the value that does so. */
const NO_NAMESPACES = {
  'kernel/apparmor_restrict_unprivileged_userns': '1',
  'kernel/unprivileged_userns_clone': '0',
  'user/max_user_namespaces': '0',
};

export function isQuitCode(code: number): boolean {
  return QUIT_CODES.includes(code);
}

/** Chromium's sandbox needs user namespaces or else a setuid helper, which npm cannot install. */
export function sandboxRemedy(binary: string, settings: string = '/proc/sys'): string | undefined {
  const isDenied = Object.entries(NO_NAMESPACES).some(([name, value]) => {
    const file = path.join(settings, name);
    return existsSync(file) && readFileSync(file, 'utf8').trim() === value;
  });
  const helper = path.join(path.dirname(binary), 'chrome-sandbox');
  const stats = statSync(helper, { throwIfNoEntry: false });
  if (!isDenied || !stats || (stats.uid === 0 && stats.mode & SETUID)) return undefined;
  const quoted = `'${helper.replaceAll("'", `'\\''`)}'`;
  return [
    "This system restricts user namespaces, as Ubuntu 24.04 does, so Electron's sandbox needs its",
    'helper to belong to root. To mend it, run these two commands and start Selvage again:',
    `  sudo chown root:root ${quoted}`,
    `  sudo chmod 4755 ${quoted}`,
  ].join('\n');
}

/** Resolves when Electron has ended: to why it could not run, or to nothing if the user quit. */
export async function runElectron(
  binary: string,
  args: readonly string[],
): Promise<string | undefined> {
  // Terminals inside editors set this, and it would make Electron a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  // After Ctrl+C, no exit code is a failure to start.
  let isInterrupted = false;
  const onInterrupt = (): void => void (isInterrupted = true);
  process.on('SIGINT', onInterrupt);
  try {
    const code = await ending(spawn(binary, args, { stdio: 'inherit', env }));
    if (isInterrupted || isQuitCode(code)) return undefined;
    const remedy = sandboxRemedy(binary);
    if (remedy !== undefined) console.error(remedy);
    return `Electron could not run (exit code ${code})`;
  } catch (error) {
    return `Electron could not run (${(error as Error).message})`;
  } finally {
    process.off('SIGINT', onInterrupt);
  }
}
