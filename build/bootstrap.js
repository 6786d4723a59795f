// The entry of every npm script. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runOnNewEnoughNode } from './relaunch.js';

const root = new URL('..', import.meta.url);
const stamp = new URL('node_modules/.selvage-installed', root);

/** @returns {string} */
function lockFileHash() {
  const lockFile = readFileSync(new URL('package-lock.json', root));
  return createHash('sha256').update(lockFile).digest('hex');
}

// The install below runs the script `prepare`, which comes here again.
if (process.env.SELVAGE_INSTALLING) process.exit(0);

// Such an install would seem to succeed, and leave a link to a clone that npm has deleted.
const { _PACOTE_NO_PREPARE_: gitUrl, npm_config_global, npm_config_install_links } = process.env;
if (gitUrl && npm_config_global === 'true' && npm_config_install_links !== 'true') {
  console.error('To install Selvage globally from git, this npm needs the flag --install-links.');
  process.exit(1);
}

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lockFileHash()) {
  // `npm ci` empties node_modules, which may hold the very Node that runs this script.
  const verb = existsSync(new URL('node_modules', root)) ? 'install' : 'ci';
  // npm passes on its own settings, as those of `npm pack --dry-run` or `npm install -g GIT_URL`.
  const here = '--global=false --location=project --dry-run=false';
  const quietly = '--no-audit --no-fund --loglevel=error';
  const { status } = spawnSync(`npm ${verb} --include=dev ${here} ${quietly}`, {
    cwd: fileURLToPath(root),
    env: { ...process.env, SELVAGE_INSTALLING: '1' },
    // On Windows npm is a batch file. The command means the same in every shell.
    shell: true,
    // Standard output is kept for the command that was asked for.
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, lockFileHash());
}

await runOnNewEnoughNode(new URL('tasks.ts', import.meta.url), [24, 3]);
