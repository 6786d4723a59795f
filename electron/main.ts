import { app, dialog, session } from 'electron';
import { confinePage, confineSession, isFromOwnPage } from './hardening.ts';
import { type LaunchRequest, readLaunchRequest } from './launch-request.ts';
import { ICON, NativeWindow } from './native-window.ts';
import { quitInOrder } from './quitting.ts';
import { Shell } from './shell.ts';
import { SoftwareWebGl } from './software-webgl.ts';

/** As in electron-builder.yml. Windows ties the task bar's recent files to it. */
const APP_ID = 'app.selvage.desktop';

const request = readLaunchRequest(process.argv, process.cwd(), process.defaultApp === true);
const softwareWebGl = new SoftwareWebGl(app);

/** Returns what brings the window forward, with a project if one is given. */
function openApp(): (project?: string) => void {
  const window = new NativeWindow({
    openProject: (project) => void shell.open(project),
    softwareWebGl,
    projectsFolder: request.projectsFolder,
  });
  const shell: Shell = new Shell(window, { projectsFolder: request.projectsFolder });
  const { webContents } = window.frame;

  confineSession(session.defaultSession, () => shell.origin);
  webContents.ipc.handle('choose-project', async (event) => {
    if (!isFromOwnPage(event, shell.origin)) return undefined;
    const project = await window.chooseProject();
    return project !== undefined && (await shell.mayOpen(project)) ? project : undefined;
  });
  webContents.ipc.handle('offer-software-webgl', async (event) => {
    if (isFromOwnPage(event, shell.origin)) await window.chooseSoftwareWebGl(true);
  });
  webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit' || window.frame.isDestroyed()) return;
    const message = `The window stopped (${reason}).`;
    const notice = { message, detail: 'Your edits are saved, and jobs go on.' };
    void window.confirm(notice, 'Reload').then((wanted) => (wanted ? shell.reload() : app.quit()));
  });
  quitInOrder(app, window.frame, shell);
  shell.keeper.start();

  return (project) => {
    if (window.frame.isDestroyed()) return;
    window.raise();
    if (project !== undefined) void shell.open(project);
  };
}

function runAsOnlyInstance(): void {
  softwareWebGl.applyAtStart();
  if (process.platform === 'win32' && app.isPackaged) app.setAppUserModelId(APP_ID);
  app.setAboutPanelOptions({
    applicationName: app.name,
    applicationVersion: app.getVersion(),
    copyright: 'Copyright © The Selvage authors',
    iconPath: ICON,
  });
  app.on('web-contents-created', (_, contents) => confinePage(contents));

  // Electron is not ready until this module has finished, so it cannot be awaited here.
  const opened = app.whenReady().then(openApp);
  const present = (project?: string): void => {
    opened
      .then((show) => show(project))
      .catch((error: unknown) => {
        dialog.showErrorBox('Selvage could not start.', String(error));
        app.exit(1);
      });
  };
  present(request.project);
  app.on('second-instance', (_event, _argv, _folder, sent) => {
    present((sent as LaunchRequest | null)?.project);
  });
  // macOS passes files this way, the first of them before the app is ready.
  app.on('open-file', (event, project) => {
    event.preventDefault();
    present(project);
  });
}

// The request goes along, since Chromium reorders the arguments that it passes on.
if (app.requestSingleInstanceLock({ ...request })) runAsOnlyInstance();
else app.quit();
