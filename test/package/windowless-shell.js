// Runs the shell of the app in the given folder with no window, and prints the page's address.
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const [appFolder] = process.argv.slice(2);
const { Shell } = await import(pathToFileURL(path.join(appFolder, 'dist/electron/shell.js')).href);
const ignore = () => undefined;
new Shell({
  load: console.log,
  address: () => '',
  showProgress: ignore,
  showProject: ignore,
  tell: console.error,
  fail: console.error,
}).keeper.start();
