import { type BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';

export function createMenu(window: BrowserWindow): Menu {
  // The page handles the keys itself, so the menu only shows them.
  const command = (label: string, id: string, keys?: string): MenuItemConstructorOptions => ({
    label,
    accelerator: keys,
    registerAccelerator: false,
    click: () => window.webContents.send('command', id),
  });
  const separator = { type: 'separator' } as const;

  return Menu.buildFromTemplate([
    ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    {
      label: 'File',
      submenu: [
        command('Open Project…', 'project.open', 'CmdOrCtrl+O'),
        command('Close Project', 'project.close'),
        separator,
        command('Save Screenshot', 'export.screenshot'),
        command('Start or Stop Video', 'export.video'),
        separator,
        { role: 'quit' },
      ],
    },
    {
      label: 'Edit',
      submenu: [
        command('Undo', 'edit.undo', 'CmdOrCtrl+Z'),
        command('Redo', 'edit.redo', 'CmdOrCtrl+Shift+Z'),
        separator,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: 'View',
      submenu: [
        command('Find a Command…', 'view.palette', 'CmdOrCtrl+K'),
        command('Show Jobs', 'run.jobs'),
        command('Switch Theme', 'view.theme'),
        separator,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
  ]);
}
