import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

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
 * Runs a script with this process's arguments: here if this Node is new enough, and otherwise
 * under the packaged one.
 * @param {URL} script
 * @param {[major: number, minor: number]} oldestVersion
 * @returns {Promise<void>}
 */
export async function runOnNewEnoughNode(script, [major, minor]) {
  const [ownMajor, ownMinor] = process.versions.node.split('.').map(Number);
  if (ownMajor > major || (ownMajor === major && ownMinor >= minor)) {
    await import(script.href);
    return;
  }
  const binary = packagedNode();
  if (binary === undefined) {
    console.error(
      `Selvage needs Node ${major}.${minor} or newer, and the npm package "node" that stands in ` +
        'for it is not installed. Upgrade Node, or reinstall with install scripts allowed.',
    );
    process.exit(1);
  }
  const child = spawn(binary, [fileURLToPath(script), ...process.argv.slice(2)], {
    stdio: 'inherit',
  });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('exit', (code) => process.exit(code ?? 1));
}
