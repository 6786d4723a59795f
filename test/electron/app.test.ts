// The real app: the checkout under Electron, or the installed executable that SELVAGE_APP names.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { _electron as electron, type ElectronApplication, type Page } from 'playwright-core';
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { ROOT } from '../../build/tools.ts';
import { createFromSceneFile } from '../../core/jobs/projects/create.ts';
import { ServiceClient } from '../../core/service/api/client.ts';
import { runJob } from '../e2e/small-towel.ts';
import { PATIENCE, startLongJob } from '../package/processes.ts';
import { writeInputs } from '../package/whole-job.ts';
import { makeFolder, removeFolder, TINY_TRAINING } from '../project/fixtures.ts';

/** Importing the package `electron` would download its binary. */
function downloadedElectron(): string | undefined {
  const inPackage = (...names: string[]) => path.join(ROOT, 'node_modules/electron', ...names);
  if (!existsSync(inPackage('path.txt'))) return undefined;
  return inPackage('dist', readFileSync(inPackage('path.txt'), 'utf8'));
}

const { SELVAGE_APP, DISPLAY, WAYLAND_DISPLAY } = process.env;
const executablePath = SELVAGE_APP ?? downloadedElectron();

function findObstacle(): string | undefined {
  if (SELVAGE_APP !== undefined) return undefined;
  if (!executablePath) return "Electron's binary is not here. `npx install-electron` downloads it.";
  const hasDisplay = process.platform !== 'linux' || DISPLAY || WAYLAND_DISPLAY;
  return hasDisplay ? undefined : 'There is no display. Run the tests under `xvfb-run`.';
}

const obstacle = findObstacle();
const folder = makeFolder();
const [first, second] = ['première étoffe', 'second'].map((name) =>
  path.join(folder, `${name}.selvage`),
);
const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, SELVAGE_PROJECTS: folder };
const args = [
  ...(SELVAGE_APP ? [] : [ROOT]),
  `--user-data-dir=${path.join(folder, 'settings')}`,
  '--enable-unsafe-swiftshader',
];
let app: ElectronApplication;
let page: Page;

const client = () => new ServiceClient(page.url());
const seesTitle = (title: string) => expect.poll(() => page.title(), PATIENCE).toBe(title);
const bounds = () =>
  app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getNormalBounds());
/** The service is the only child that the main process starts through Node. */
const servicePid = (): Promise<number> =>
  app.evaluate(() => process._getActiveHandles().find((handle) => handle.spawnargs).pid);

async function launch(...more: string[]): Promise<void> {
  // Only an installer can give Chromium's sandbox what it needs on every Linux.
  const chromiumSandbox = SELVAGE_APP !== undefined;
  app = await electron.launch({ executablePath, args: [...args, ...more], env, chromiumSandbox });
  page = await app.firstWindow();
  await page.waitForURL(/token=/);
}

beforeAll(async () => {
  if (obstacle) return;
  await writeInputs(folder);
  for (const file of [first, second]) createFromSceneFile(file, path.join(folder, 'scene.json'));
  await launch(first);
});
beforeEach(({ skip }) => skip(obstacle !== undefined, obstacle));
afterAll(async () => {
  // Unlike quitting, this asks nothing if a failed test has left a job running.
  await app?.evaluate(({ app }) => app.exit()).catch(() => undefined);
  await vi.waitFor(() => removeFolder(folder), PATIENCE);
});

test('opens the project that it is given, in a page that is cut off from Node', async () => {
  await seesTitle('première étoffe · Selvage');
  const reach = await page.evaluate(async () => ({
    node: [typeof require, typeof process],
    bridge: Object.keys(window.desktop).sort(),
    isolated: crossOriginIsolated,
    popup: window.open(location.href),
    notifications: await Notification.requestPermission(),
  }));
  expect(reach).toEqual({
    node: ['undefined', 'undefined'],
    bridge: ['chooseProject', 'offerSoftwareWebGl', 'onCommand'],
    isolated: true,
    popup: null,
    notifications: 'denied',
  });
});

test('simulates and trains in processes of its own', async () => {
  await runJob({ client: client() }, { kind: 'simulate' });
  await runJob({ client: client() }, { kind: 'train', name: 'm', settings: TINY_TRAINING });
  const errors = await client().get('rolloutError', { run: 'm', sequence: 's2' });
  expect(errors.at(-1)).toBeGreaterThan(0);
});

test('starts a killed service again, and the same page goes on', async () => {
  const address = page.url();
  await page.evaluate(() => void (window.isSamePage = true));
  process.kill(await servicePid(), 'SIGKILL');
  await expect.poll(() => page.url(), PATIENCE).not.toBe(address);
  await expect.poll(() => client().get('project', {}), PATIENCE).toMatchObject({ path: first });
  expect(await page.evaluate(() => window.isSamePage)).toBe(true);
});

test('a second launch hands over its project, and ends', async () => {
  const sandbox = SELVAGE_APP ? [] : ['--no-sandbox'];
  const other = spawn(executablePath as string, [...args, ...sandbox, second], { env });
  expect(await once(other, 'exit')).toEqual([0, null]);
  await seesTitle('second · Selvage');
});

test('the menu closes the project, and its dialog opens another', async () => {
  const choose = (id: string) =>
    app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), id);
  await choose('project.close');
  await seesTitle('Selvage');
  await app.evaluate(({ dialog }, file) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [file] });
  }, first);
  await choose('project.open');
  await seesTitle('première étoffe · Selvage');
});

test('asks before quitting during a job, leaves no process, and reopens where it was', async () => {
  await startLongJob(client());
  const [pid, place] = [await servicePid(), await bounds()];
  const asked = await app.evaluate(
    ({ app, dialog }) =>
      new Promise((resolve) => {
        dialog.showMessageBox = async (_, { message }) => {
          resolve(message);
          return { response: 1 };
        };
        app.quit();
      }),
  );
  expect(asked).toBe('The simulation has not finished.');
  expect(await client().get('jobs', {})).toMatchObject([{ status: 'running' }]);

  await app.evaluate(({ dialog }) => void (dialog.showMessageBox = async () => ({ response: 0 })));
  await app.close();
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  // The log goes with the last connection, so the job's process has closed the project too.
  expect(existsSync(`${first}-wal`)).toBe(false);

  await launch();
  expect(await bounds()).toEqual(place);
});

// Last, since Playwright goes on waiting for a navigation that was refused.
test('does not navigate away', async () => {
  const isRefused = await app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    void webContents.executeJavaScript("location.href = '/third-party-notices.txt'");
    return new Promise((resolve) => {
      webContents.once('will-frame-navigate', (event) => resolve(event.defaultPrevented));
    });
  });
  expect(isRefused).toBe(true);
});
