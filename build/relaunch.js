import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ending } from './ending.js';

const RELAUNCHED = 'SELVAGE_RELAUNCHED';
const NO_GUARD_REGIONS = '--disable-wasm-trap-handler';

/**
 * What a limit on the address space calls for, as in core/project/address-limit.ts, which can be
 * imported only once Node is new enough.
 * @returns {{ NODE_OPTIONS: string } | undefined}
 */
function missingOptions() {
  const { NODE_OPTIONS = '' } = process.env;
  const limits = '/proc/self/limits';
  if (NODE_OPTIONS.includes(NO_GUARD_REGIONS) || !existsSync(limits)) return undefined;
  if (!/^Max address space +\d/m.test(readFileSync(limits, 'utf8'))) return undefined;
  return { NODE_OPTIONS: `${NODE_OPTIONS} ${NO_GUARD_REGIONS}` };
}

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
 * Runs a script with this process's arguments: here if this Node is new enough and has the options
 * that it needs, and otherwise in a new process, under the packaged Node if need be.
 * @param {URL} script
 * @param {[major: number, minor: number]} oldestVersion
 * @returns {Promise<void>}
 */
export async function runOnNewEnoughNode(script, [major, minor]) {
  const isRelaunched = RELAUNCHED in process.env;
  Reflect.deleteProperty(process.env, RELAUNCHED);
  const [ownMajor, ownMinor] = process.versions.node.split('.').map(Number);
  const isNewEnough = ownMajor > major || (ownMajor === major && ownMinor >= minor);
  const options = missingOptions();
  if (isNewEnough && !options) {
    if (isRelaunched) endWithLauncher();
    await import(script.href);
    return;
  }
  const binary = isNewEnough ? process.execPath : packagedNode();
  if (binary === undefined || isRelaunched) {
    console.error(
      `Selvage needs Node ${major}.${minor} or newer, and the npm package "node" that stands in ` +
        'for it is missing or too old. Upgrade Node, or reinstall with install scripts allowed.',
    );
    process.exit(1);
  }
  const child = spawn(binary, process.argv.slice(1), {
    env: { ...process.env, ...options, [RELAUNCHED]: '1' },
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  process.exit(await ending(child));
}
