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
