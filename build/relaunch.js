import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ending } from './ending.js';

const RELAUNCHED = 'SELVAGE_RELAUNCHED';

/** @returns {string | undefined} The binary that the npm package `node` brought, if it did. */
function packagedNode() {
  try {
    const manifest = createRequire(import.meta.url).resolve('node/package.json');
    const name = process.platform === 'win32' ? 'node.exe' : 'node';
    const binary = path.join(path.dirname(manifest), 'bin', name);
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A launcher that is killed outright cannot pass that on, but its channel closes.
 * @returns {void}
 */
function endWithLauncher() {
  const end = () => process.kill(process.pid, 'SIGTERM');
  if (!process.connected) end();
  process.once('disconnect', end);
  process.channel?.unref();
}

/**
 * Runs a script with this process's arguments: here if this Node is new enough, and otherwise
 * under the packaged one.
 * @param {URL} script
 * @param {[major: number, minor: number]} oldestVersion
 * @returns {Promise<void>}
 */
export async function runOnNewEnoughNode(script, [major, minor]) {
  const isRelaunched = RELAUNCHED in process.env;
  Reflect.deleteProperty(process.env, RELAUNCHED);
  const [ownMajor, ownMinor] = process.versions.node.split('.').map(Number);
  if (ownMajor > major || (ownMajor === major && ownMinor >= minor)) {
    if (isRelaunched) endWithLauncher();
    await import(script.href);
    return;
  }
  const binary = packagedNode();
  if (binary === undefined || isRelaunched) {
    console.error(
      `Selvage needs Node ${major}.${minor} or newer, and the npm package "node" that stands in ` +
        'for it is missing or too old. Upgrade Node, or reinstall with install scripts allowed.',
    );
    process.exit(1);
  }
  const child = spawn(binary, process.argv.slice(1), {
    env: { ...process.env, [RELAUNCHED]: '1' },
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  process.exit(await ending(child));
}
