// The built shell with a real service, and a record of what it asks of its window in place of one.
import { EventEmitter } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ServiceClient } from '../../core/service/api/client.ts';
import { Shell } from '../../dist/electron/shell.js';
import { NO_PROGRESS } from '../../electron/job-status.ts';
import { quitInOrder } from '../../electron/quitting.ts';
import type { ShellOptions } from '../../electron/shell.ts';
import { PATIENCE, startLongJob } from '../package/processes.ts';
import { temporaryFolder } from '../project/fixtures.ts';

function startShell(options: ShellOptions = {}, project?: string) {
  const page = { address: '' };
  const window = {
    load: vi.fn((address: string) => (page.address = address)),
    address: () => page.address,
    showProgress: vi.fn(),
    showProject: vi.fn(),
    tell: vi.fn(),
    confirm: vi.fn(async () => false),
    fail: vi.fn(),
  };
  const folder = options.projectsFolder ?? temporaryFolder();
  const shell = new Shell(window, { projectsFolder: folder, ...options });
  onTestFinished(() => shell.stop());
  shell.keeper.start();
  if (project !== undefined) void shell.open(project);
  return {
    page,
    window,
    shell,
    folder,
    signal: (name: NodeJS.Signals) => process.kill(shell.keeper.pid as number, name),
    async loaded(times: number) {
      await expect.poll(() => window.load.mock.calls.length, PATIENCE).toBe(times);
      return new ServiceClient(page.address);
    },
  };
}

const eventually = (check: () => void) => vi.waitFor(check, PATIENCE);

test('shows a job, asks before ending it, and quits only once the service has gone', async () => {
  const { window, shell, loaded, folder } = startShell();
  const app = Object.assign(new EventEmitter(), {
    quit: vi.fn(),
    exit: vi.fn(),
    releaseSingleInstanceLock: vi.fn(),
  });
  const frame = new EventEmitter();
  quitInOrder(app, frame, shell);
  const isHeld = (emitter: EventEmitter, name: string) => {
    const event = new Event(name, { cancelable: true });
    emitter.emit(name, event);
    return event.defaultPrevented;
  };

  const client = await loaded(1);
  const project = await client.post('createFromSheet', { name: 'towel' });
  const recent = [expect.objectContaining({ path: project.path })];
  await eventually(() => expect(window.showProject).lastCalledWith(project.path, recent));
  expect(isHeld(frame, 'close')).toBe(false);

  await startLongJob(client);
  const isPartial = expect.toSatisfy((fraction) => fraction > 0 && fraction < 1);
  await eventually(() => expect(window.showProgress).lastCalledWith(isPartial));
  await shell.open(path.join(folder, 'other.selvage'));
  expect(window.confirm).lastCalledWith(expect.anything(), 'Stop and Open');
  expect(window.tell).not.toBeCalled();

  expect([isHeld(frame, 'close'), isHeld(frame, 'close')]).toEqual([true, true]);
  expect(window.confirm).toBeCalledTimes(2);
  expect(await client.get('jobs', {})).toMatchObject([{ status: 'running' }]);
  expect(app.quit).not.toBeCalled();

  window.confirm.mockResolvedValue(true);
  expect(isHeld(frame, 'close')).toBe(true);
  await eventually(() => expect(app.quit).toBeCalled());
  expect(isHeld(frame, 'close')).toBe(false);
  const pid = shell.keeper.pid as number;
  frame.emit('closed');
  expect(isHeld(app, 'will-quit')).toBe(true);
  expect(app.exit).not.toBeCalled();
  await eventually(() => expect(app.exit).toBeCalledWith(0));
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  expect(existsSync(`${project.path}-wal`)).toBe(false);
});

test('starts a killed service again, and leaves alone a page that finds it', async () => {
  const { page, window, shell, loaded, signal, folder } = startShell({ reconnectMs: 600_000 });
  const first = await loaded(1);
  const client = new ServiceClient(page.address, async (next) => void (page.address = next));
  onTestFinished(client.subscribe(() => undefined));
  await first.post('createFromSheet', {});
  await startLongJob(first);
  await eventually(() => expect(shell.isBusy).toBe(true));
  await eventually(() => expect(existsSync(path.join(folder, '.last-run.json'))).toBe(true));

  const { address } = page;
  signal('SIGKILL');
  await eventually(() => expect(page.address).not.toBe(address));
  expect(await client.get('jobs', {})).toEqual([]);
  expect(window.load).toBeCalledTimes(1);
  expect(window.showProgress).lastCalledWith(NO_PROGRESS);
  expect(window.tell).toBeCalledTimes(1);
  expect(window.tell.mock.calls[0][0].message).toMatch(/^The simulation was cut short/);
  expect(shell.isBusy).toBe(false);
});

test('names a file that is no project, and reloads a page that is lost after a restart', async () => {
  const projectsFolder = temporaryFolder();
  const notes = path.join(projectsFolder, 'notes.selvage');
  writeFileSync(notes, 'These are only notes, and no database at all.');
  const { page, window, loaded, signal } = startShell({ projectsFolder, reconnectMs: 50 }, notes);
  const project = await (await loaded(1)).post('createFromSheet', {});
  expect(window.tell).toBeCalledTimes(1);
  expect(window.tell.mock.calls[0][0].detail).toContain('notes.selvage');
  await eventually(() => expect(window.showProject.mock.lastCall?.[0]).toBe(project.path));

  // No page has asked for a resume key, so the next service takes any port.
  signal('SIGKILL');
  expect(await (await loaded(2)).get('project', {})).toMatchObject({ path: project.path });

  // Now it takes the same port, but the page does not follow.
  const { origin, search } = new URL(page.address);
  await fetch(`${origin}/api/resumeKey${search}`);
  signal('SIGKILL');
  expect(await (await loaded(3)).get('project', {})).toMatchObject({ path: project.path });
  expect(new URL(page.address).origin).toBe(origin);
});

test('gives up on a service that keeps ending', async () => {
  const { window, shell, signal } = startShell();
  const killed = new Set<number>();
  await eventually(() => {
    const { pid } = shell.keeper;
    if (pid !== undefined && !killed.has(pid)) signal('SIGKILL');
    if (pid !== undefined) killed.add(pid);
    expect(window.fail).toBeCalled();
  });
  expect([killed.size, shell.keeper.pid]).toEqual([4, undefined]);
});

test('kills a service that will not close', async ({ skip }) => {
  skip(process.platform === 'win32', 'Windows has no signal that freezes a process.');
  const { shell, signal } = startShell({ closeMs: 50 });
  const pid = shell.keeper.pid as number;
  signal('SIGSTOP');
  await shell.stop();
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});
