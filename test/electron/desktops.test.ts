// What the app does about the differences between desktops.
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { isQuitCode, runElectron, sandboxRemedy } from '../../build/run-electron.ts';
import { ROOT } from '../../build/tools.ts';
import { DialogFolders } from '../../electron/dialog-folders.ts';
import { SoftwareWebGl } from '../../electron/software-webgl.ts';
import { outputOf, start } from '../package/processes.ts';
import { temporaryFolder } from '../project/fixtures.ts';

describe('npm start', () => {
  test("takes Windows' code for Ctrl+C as quitting, and a crash as a failure", async () => {
    expect([3221225786, 3221225477].map(isQuitCode)).toEqual([true, false]);
    expect(await runElectron(process.execPath, ['-e', ''])).toBeUndefined();
    expect(await runElectron(process.execPath, ['-e', 'process.exit(133)'])).toMatch('code 133');
  });

  test.skipIf(process.platform === 'win32')('takes any exit after Ctrl+C as quitting', async () => {
    const app = `process.on('SIGINT', () => process.exit(1));
      process.kill(process.ppid, 'SIGINT');
      setTimeout(() => undefined, 60_000);`;
    const launcher = `import { runElectron } from '${pathToFileURL(path.join(ROOT, 'build/run-electron.ts'))}';
      console.log(await runElectron(process.execPath, ['-e', ${JSON.stringify(app)}]));`;
    const started = start([process.execPath, '--input-type=module', '-e', launcher], { cwd: ROOT });
    expect(await outputOf(started)).toBe('undefined\n');
  });

  test('says how to mend the sandbox, only where it needs mending', () => {
    const folder = temporaryFolder();
    const [binary, helper] = ['electron', 'chrome-sandbox'].map((name) => path.join(folder, name));
    const setting = path.join(folder, 'kernel/apparmor_restrict_unprivileged_userns');
    mkdirSync(path.dirname(setting));
    writeFileSync(helper, '');
    writeFileSync(setting, '0\n');
    expect(sandboxRemedy(binary, folder)).toBeUndefined();
    writeFileSync(setting, '1\n');
    expect(sandboxRemedy(binary, folder)).toContain(`sudo chmod 4755 '${helper}'`);
    chmodSync(helper, 0o4644);
    const belongsToRoot = process.getuid?.() === 0;
    expect(sandboxRemedy(binary, folder) === undefined).toBe(belongsToRoot);
  });
});

test('dialogs open beside the project, and an export goes where the last one went', () => {
  const [home, projects, open, recent, exports] = Array.from({ length: 5 }, temporaryFolder);
  expect(new DialogFolders(home, path.join(home, 'not made yet')).forOpening()).toBe(home);
  const folders = new DialogFolders(home, projects);
  expect(folders.forOpening()).toBe(projects);
  const listed = [{ path: path.join(recent, 'a.selvage') }];
  folders.noteProjects(undefined, listed);
  expect(folders.forOpening()).toBe(recent);
  folders.noteProjects(path.join(open, 'b.selvage'), listed);
  expect(folders.forExport('m.onnx')).toBe(path.join(open, 'm.onnx'));
  folders.noteExport(path.join(exports, 'm.onnx'));
  expect(folders.forExport('n.glb')).toBe(path.join(exports, 'n.glb'));
  expect(folders.forOpening()).toBe(open);
});

describe('software WebGL', () => {
  function launch(userData: string) {
    const app = { getPath: () => userData, commandLine: { appendSwitch: vi.fn() }, quit: vi.fn() };
    const setting = new SoftwareWebGl(app);
    setting.applyAtStart();
    return { app, setting, switches: app.commandLine.appendSwitch.mock.calls.flat() };
  }
  const answering = (answer: boolean) => ({ confirm: async () => answer, tell: vi.fn() });

  test('is off until the user agrees, and then on at each start until it is turned off', async () => {
    const userData = temporaryFolder();
    const { app, setting } = launch(userData);
    await setting.choose(true, answering(false));
    expect(app.quit).not.toBeCalled();
    expect(launch(userData).switches).toEqual([]);
    await setting.choose(true, answering(true));
    expect(app.quit).toBeCalled();
    expect(launch(userData).switches).toContain('enable-unsafe-swiftshader');
    await setting.choose(false, answering(true));
    expect(launch(userData).switches).toEqual([]);
  });

  test('says so if the choice cannot be saved, and does not quit', async () => {
    const { app, setting } = launch(path.join(temporaryFolder(), 'gone'));
    const window = answering(true);
    await setting.choose(true, window);
    expect(window.tell.mock.calls[0][0].detail).toContain('no such file or folder');
    expect(app.quit).not.toBeCalled();
  });
});
