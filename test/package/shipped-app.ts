import { execFileSync } from 'node:child_process';
import { globSync, lstatSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { ROOT } from '../../build/tools.ts';
import { makeFolder, removeFolder } from '../project/fixtures.ts';

/** Gathers the files of the desktop app outside the checkout. Returns what gives a path among them. */
export function useShippedApp(): (...names: string[]) => string {
  const isLinked = lstatSync(path.join(ROOT, 'node_modules')).isSymbolicLink();
  const folder = makeFolder();
  let app: string;

  beforeAll(() => {
    if (isLinked) return;
    const script = path.join(import.meta.dirname, 'collect-app.ts');
    execFileSync(process.execPath, [script, folder], { cwd: ROOT });
    app = path.join(folder, ...globSync('*-unpacked/resources/app', { cwd: folder }));
  }, 600_000);
  beforeEach(({ skip }) => skip(isLinked, 'npm cannot list a node_modules that is a link.'));
  afterAll(() => removeFolder(folder));
  return (...names) => path.join(app, ...names);
}
