import { EventEmitter } from 'node:events';
import { globSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { ROOT } from '../../build/tools.ts';
import { confinePage, confineSession, isFromOwnPage } from '../../electron/hardening.ts';
import { NO_PROGRESS, taskBarProgress, UNKNOWN_PROGRESS } from '../../electron/job-status.ts';
import { readLaunchRequest } from '../../electron/launch-request.ts';
import { menuTemplate } from '../../electron/menu.ts';
import { fitToScreens, readPlace, writePlace } from '../../electron/window-place.ts';
import { temporaryFolder } from '../project/fixtures.ts';

describe('a launch', () => {
  const folder = path.resolve('mes données');
  const project = path.join(folder, 'ma serviette é.selvage');

  test.each([
    [['ma serviette é.selvage'], false],
    [['--inspect=0', project, '--original-process-start-time=1'], false],
    [[pathToFileURL(project).href], false],
    [['--no-sandbox', ROOT, project], true],
  ])('finds the project in %j', (args, isCheckout) => {
    expect(readLaunchRequest(['app', ...args], folder, isCheckout)).toEqual({ project });
  });

  test("takes neither the app's folder nor the projects folder for a project", () => {
    expect(readLaunchRequest(['app', ROOT, '--projects', '.'], folder, true)).toEqual({
      projectsFolder: folder,
    });
  });
});

describe("the window's place", () => {
  const main = { x: 0, y: 25, width: 1920, height: 1055 };
  const left = { x: -1280, y: 0, width: 1280, height: 720 };
  const onLeft = { x: -1200, y: 40, width: 1100, height: 660 };

  test('is kept, unless the file is missing or damaged', () => {
    const file = path.join(temporaryFolder(), 'window.json');
    expect(readPlace(file)).toBeUndefined();
    writePlace(file, { bounds: onLeft, isMaximized: true });
    expect(readPlace(file)).toEqual({ bounds: onLeft, isMaximized: true });
    writeFileSync(file, '{"bounds":{"x":"1"}}');
    expect(readPlace(file)).toBeUndefined();
  });

  test('stays on its screen, and moves to the middle of the main one when that has gone', () => {
    expect(fitToScreens(onLeft, [main, left])).toEqual(onLeft);
    expect(fitToScreens(onLeft, [main])).toEqual({ ...onLeft, x: 410, y: 223 });
    expect(fitToScreens(undefined, [left])).toEqual(left);
  });

  test('is always wholly on one screen', () => {
    const [place, size] = [
      fc.integer({ min: -4000, max: 4000 }),
      fc.integer({ min: 1, max: 5000 }),
    ];
    fc.assert(
      fc.property(fc.record({ x: place, y: place, width: size, height: size }), (last) => {
        const { x, y, width, height } = fitToScreens(last, [main, left]);
        const screen = x < 0 ? left : main;
        expect(Math.min(x - screen.x, y - screen.y)).toBeGreaterThanOrEqual(0);
        expect(x + width).toBeLessThanOrEqual(screen.x + screen.width);
        expect(y + height).toBeLessThanOrEqual(screen.y + screen.height);
      }),
    );
  });
});

test('the task bar follows the job that runs', () => {
  const running = (done: number, total: number) => ({
    status: 'running',
    progress: { done, total },
  });
  expect(taskBarProgress([])).toBe(NO_PROGRESS);
  expect(taskBarProgress([running(0, 0)])).toBe(UNKNOWN_PROGRESS);
  expect(taskBarProgress([{ status: 'queued' }, running(1, 4)])).toBe(0.25);
});

describe('the menu', () => {
  const file = path.resolve('R&D', 'a.selvage');
  function menu() {
    const actions = { runCommand: vi.fn(), editText: vi.fn(), openProject: vi.fn() };
    const state = { isMac: true, hasProject: false, recent: [{ path: file }] };
    return { actions, items: menuTemplate(state, actions).flatMap(({ submenu = [] }) => submenu) };
  }

  test('runs only commands that the page has', () => {
    const sources = globSync(path.join('renderer', '**', '*.{ts,vue}'), { cwd: ROOT });
    const page = sources.map((source) => readFileSync(path.join(ROOT, source), 'utf8')).join();
    const { actions, items } = menu();
    for (const item of items) if (item.id) item.click(item, undefined, {});
    const ids = actions.runCommand.mock.calls.flat();
    expect(ids).toContain('edit.undo');
    expect(ids.filter((id) => !page.includes(`'${id}'`))).toEqual([]);
  });

  test('opens a recent project, whose name stays text', () => {
    const { actions, items } = menu();
    const [recent] = items.find(({ label }) => label === 'Open Recent').submenu;
    expect(recent.label).toMatch(/^a\.selvage \(.*R&&D\)$/);
    recent.click();
    expect(actions.openProject).toBeCalledWith(file);
  });

  test('undoes typing, and not the scene, for a key that the page let pass', () => {
    const { actions, items } = menu();
    items.find(({ id }) => id === 'edit.undo').click({}, {}, { triggeredByAccelerator: true });
    expect(actions.editText).toBeCalledWith('undo');
    expect(actions.runCommand).not.toBeCalled();
  });
});

describe('the page', () => {
  const ORIGIN = 'http://127.0.0.1:8400';
  const OTHERS = ['http://127.0.0.1:84001/', 'http://localhost:8400/', 'about:blank', ''];

  test('can neither navigate nor open a window', () => {
    const contents = Object.assign(new EventEmitter(), { setWindowOpenHandler: vi.fn() });
    confinePage(contents);
    for (const name of ['navigate', 'frame-navigate', 'redirect', 'attach-webview']) {
      const event = new Event(name, { cancelable: true });
      contents.emit(`will-${name}`, event);
      expect(event.defaultPrevented, name).toBe(true);
    }
    expect(contents.setWindowOpenHandler.mock.calls[0][0]()).toEqual({ action: 'deny' });
  });

  test('may only write to the clipboard, and no other page may do that', () => {
    const [check, request] = [vi.fn(), vi.fn()];
    const handlers = { setPermissionCheckHandler: check, setPermissionRequestHandler: request };
    confineSession({ ...handlers, setSpellCheckerLanguages: vi.fn() }, () => ORIGIN);
    const answers = (permission: string, requestingUrl: string) => {
      const given = [check.mock.calls[0][0](null, permission, requestingUrl)];
      request.mock.calls[0][0](null, permission, (is: boolean) => given.push(is), {
        requestingUrl,
      });
      return given;
    };
    expect(answers('clipboard-sanitized-write', `${ORIGIN}/?token=a`)).toEqual([true, true]);
    for (const permission of ['media', 'clipboard-read', 'openExternal']) {
      expect(answers(permission, ORIGIN)).toEqual([false, false]);
    }
    for (const url of OTHERS) {
      expect(answers('clipboard-sanitized-write', url)).toEqual([false, false]);
    }
  });

  test('is the only sender that is heard', () => {
    const from = (url: string, senderFrame: unknown = { url }) => ({
      sender: { mainFrame: senderFrame },
      senderFrame,
    });
    expect(isFromOwnPage(from(ORIGIN), ORIGIN)).toBe(true);
    for (const url of OTHERS) expect(isFromOwnPage(from(url), ORIGIN)).toBe(false);
    expect(isFromOwnPage({ ...from(ORIGIN), senderFrame: { url: ORIGIN } }, ORIGIN)).toBe(false);
    expect(isFromOwnPage({ ...from(ORIGIN), senderFrame: null }, ORIGIN)).toBe(false);
    expect(isFromOwnPage(from(''), undefined)).toBe(false);
  });
});
