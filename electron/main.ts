import { fork } from 'node:child_process';
import path from 'node:path';
import { app, BrowserWindow, dialog, Menu } from 'electron';
import type { ServiceStarted } from '../core/service/main.ts';
import { createMenu } from './menu.ts';

const built = (file: string): string => path.join(import.meta.dirname, file);

function fail(error: unknown): void {
  dialog.showErrorBox('Selvage stopped', error instanceof Error ? error.message : String(error));
  app.exit(1);
}

/** Resolves to the service's address, token included. The app waits for it to close the project. */
function forkService(): Promise<string> {
  const args = process.argv.slice(app.isPackaged ? 1 : 2).filter((arg) => !arg.startsWith('-'));
  const service = fork(built('../core/service/main.js'), args);
  let isQuitting = false;
  service.once('exit', (code) => {
    if (isQuitting) app.exit(0);
    else fail(`The service ended with code ${code}. Your edits are saved; start Selvage again.`);
  });
  app.on('will-quit', (event) => {
    event.preventDefault();
    isQuitting = true;
    if (service.connected) service.send('close');
  });
  return new Promise((resolve, reject) => {
    service.once('message', (started: ServiceStarted) => {
      if ('url' in started) resolve(started.url);
      else reject(new Error(started.error));
    });
    service.once('error', reject);
  });
}

async function openWindow(url: string): Promise<void> {
  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 1024,
    minHeight: 640,
    backgroundColor: '#141619',
    icon: built('../../resources/icons/icon.png'),
    webPreferences: { sandbox: true, contextIsolation: true, preload: built('preload.cjs') },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.session.on('will-download', (_, download) => {
    download.setSaveDialogOptions({ title: 'Export', defaultPath: download.getFilename() });
  });
  webContents.ipc.handle('choose-project', async () => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      properties: ['openFile'],
      filters: [{ name: 'Selvage project', extensions: ['selvage'] }],
    });
    return filePaths.at(0);
  });
  Menu.setApplicationMenu(createMenu(window));
  await window.loadURL(url);
}

app.on('window-all-closed', () => app.quit());
// Electron is not ready until this module has finished, so it cannot be awaited here.
app.whenReady().then(forkService).then(openWindow).catch(fail);
