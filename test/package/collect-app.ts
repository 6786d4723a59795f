// Has electron-builder gather the app's files into a folder, as it does for an installer. An empty
// file stands where Electron would be, so nothing is downloaded, and the result cannot be launched.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'electron-builder';
import { ROOT } from '../../build/tools.ts';

const [folder] = process.argv.slice(2);
const electronDist = path.join(folder, 'no electron');
mkdirSync(electronDist);
writeFileSync(path.join(electronDist, 'electron'), '');

await build({
  projectDir: ROOT,
  linux: ['dir'],
  publish: 'never',
  config: { electronDist, electronFuses: null, directories: { output: folder } },
});
