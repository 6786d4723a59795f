// The shell's window, in Electron's terms.
import path from 'node:path';
import { app, BrowserWindow, dialog, Menu, screen, shell as system } from 'electron';
import type { RecentProject } from '../core/service/api/types.ts';
import { DialogFolders } from './dialog-folders.ts';
import { PAGE_PREFERENCES } from './hardening.ts';
import { type MenuActions, type MenuState, menuTemplate, TEXT_ITEMS } from './menu.ts';
import type { Notice, ShellWindow } from './shell.ts';
import type { SoftwareWebGl } from './software-webgl.ts';
import { fitToScreens, readPlace, SMALLEST, writePlace } from './window-place.ts';

const IS_MAC = process.platform === 'darwin';
const built = (file: string): string => path.join(import.meta.dirname, file);
export const ICON: string = built('../../resources/icons/icon.png');

function openWhereItWas(): BrowserWindow {
  const file = path.join(app.getPath('userData'), 'window.json');
  const place = readPlace(file);
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()];
  const window = new BrowserWindow({
    ...fitToScreens(
      place?.bounds,
      screens.map(({ workArea }) => workArea),
    ),
    minWidth: SMALLEST.width,
    minHeight: SMALLEST.height,
    backgroundColor: '#141619',
    icon: ICON,
    webPreferences: { ...PAGE_PREFERENCES, preload: built('preload.cjs') },
  });
  if (place?.isMaximized) window.maximize();
  window.on('close', () => {
    writePlace(file, { bounds: window.getNormalBounds(), isMaximized: window.isMaximized() });
  });
  return window;
}

export interface WindowSetup {
  readonly openProject: (path: string) => void;
  readonly softwareWebGl: SoftwareWebGl;
  readonly projectsFolder?: string;
}

export class NativeWindow implements ShellWindow {
  readonly frame: BrowserWindow = openWhereItWas();
  private readonly actions: MenuActions;
  private readonly softwareWebGl: SoftwareWebGl;
  private readonly folders: DialogFolders;
  private shown: Pick<MenuState, 'hasProject' | 'recent'> = { hasProject: false, recent: [] };

  constructor({ openProject, softwareWebGl, projectsFolder }: WindowSetup) {
    const { webContents } = this.frame;
    this.softwareWebGl = softwareWebGl;
    this.folders = new DialogFolders(app.getPath('home'), projectsFolder);
    this.actions = {
      runCommand: (id) => webContents.send('command', id),
      editText: (action) => webContents[action](),
      openProject,
      chooseSoftwareWebGl: (isWanted) => void this.chooseSoftwareWebGl(isWanted),
      showNotices: () => void system.openPath(built('../renderer/third-party-notices.txt')),
    };
    this.showProject(undefined, []);
    webContents.on('context-menu', (_, { isEditable }) => {
      if (isEditable) Menu.buildFromTemplate([...TEXT_ITEMS]).popup({ window: this.frame });
    });
    webContents.session.on('will-download', (_, download) => {
      const defaultPath = this.folders.forExport(download.getFilename());
      download.setSaveDialogOptions({ title: 'Export', defaultPath });
      download.once('done', (_, state) => {
        if (state === 'completed') this.folders.noteExport(download.getSavePath());
        if (state !== 'interrupted') return;
        const message = `${download.getFilename()} was not saved.`;
        this.tell({ message, detail: 'The disk may be full, or the folder read-only.' });
      });
    });
  }

  load(address: string): void {
    // A load fails if the service ends meanwhile, and the next service brings another.
    this.frame.loadURL(address).catch(() => undefined);
  }

  address(): string {
    return this.frame.webContents.getURL();
  }

  showProgress(fraction: number): void {
    this.frame.setProgressBar(fraction);
  }

  showProject(file: string | undefined, recent: readonly RecentProject[]): void {
    this.folders.noteProjects(file, recent);
    this.shown = { hasProject: file !== undefined, recent };
    this.showMenu();
    if (IS_MAC) this.frame.setRepresentedFilename(file ?? '');
    if (file !== undefined && process.platform !== 'linux') app.addRecentDocument(file);
  }

  tell(notice: Notice): void {
    void dialog.showMessageBox(this.frame, { ...notice, type: 'warning' });
  }

  async confirm(notice: Notice, action: string): Promise<boolean> {
    const choices = { buttons: [action, 'Cancel'], defaultId: 1, cancelId: 1, noLink: true };
    const options = { ...notice, ...choices, type: 'question' } as const;
    return (await dialog.showMessageBox(this.frame, options)).response === 0;
  }

  fail({ message, detail }: Notice): void {
    dialog.showErrorBox(message, detail);
    app.exit(1);
  }

  async chooseProject(): Promise<string | undefined> {
    const { filePaths } = await dialog.showOpenDialog(this.frame, {
      defaultPath: this.folders.forOpening(),
      properties: ['openFile'],
      filters: [{ name: 'Selvage project', extensions: ['selvage'] }],
    });
    return filePaths.at(0);
  }

  async chooseSoftwareWebGl(isWanted: boolean): Promise<void> {
    await this.softwareWebGl.choose(isWanted, this);
    // A click ticks the menu's item, even if the user then cancels.
    if (!this.frame.isDestroyed()) this.showMenu();
  }

  raise(): void {
    if (this.frame.isMinimized()) this.frame.restore();
    this.frame.focus();
  }

  private showMenu(): void {
    const state = { ...this.shown, isMac: IS_MAC, hasSoftwareWebGl: this.softwareWebGl.isChosen };
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(state, this.actions)));
  }
}
