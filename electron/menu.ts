import path from 'node:path';
import type { MenuItemConstructorOptions as Item } from 'electron';
import type { RecentProject } from '../core/service/api/types.ts';

export interface MenuActions {
  /** Runs one of the page's commands. */
  runCommand(id: string): void;
  editText(action: 'undo' | 'redo'): void;
  openProject(path: string): void;
  chooseSoftwareWebGl(isWanted: boolean): void;
  showNotices(): void;
}

export interface MenuState {
  readonly isMac: boolean;
  readonly hasProject: boolean;
  readonly hasSoftwareWebGl: boolean;
  readonly recent: readonly RecentProject[];
}

const SEPARATOR: Item = { type: 'separator' };
export const TEXT_ITEMS: readonly Item[] = [
  { role: 'cut' },
  { role: 'copy' },
  { role: 'paste' },
  { role: 'selectAll' },
];

export function menuTemplate(
  { isMac, hasProject, hasSoftwareWebGl, recent }: MenuState,
  actions: MenuActions,
): Item[] {
  // The page handles the keys itself, so the menu only shows them.
  const command = (label: string, id: string, accelerator?: string): Item => ({
    id,
    label,
    accelerator,
    registerAccelerator: false,
    click: () => actions.runCommand(id),
  });
  const inProject = (item: Item): Item => ({ ...item, enabled: hasProject });
  // macOS always gives the menu a key that the page let pass, as it does while the user types.
  const history = (label: string, action: 'undo' | 'redo', accelerator: string): Item => ({
    ...command(label, `edit.${action}`, accelerator),
    click: (_item, _window, { triggeredByAccelerator }) =>
      triggeredByAccelerator ? actions.editText(action) : actions.runCommand(`edit.${action}`),
  });
  const recentItem = ({ path: file }: RecentProject): Item => ({
    // One ampersand would mark the next letter as a key.
    label: `${path.basename(file)} (${path.dirname(file)})`.replaceAll('&', '&&'),
    click: () => actions.openProject(file),
  });
  const exceptOnMac = (...items: Item[]): Item[] => (isMac ? [] : items);

  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        command('New Square Sheet', 'project.newSheet'),
        command('Import a Mesh…', 'project.importMesh'),
        command('Open Project…', 'project.open', 'CmdOrCtrl+O'),
        { label: 'Open Recent', enabled: recent.length > 0, submenu: recent.map(recentItem) },
        inProject(command('Close Project', 'project.close')),
        SEPARATOR,
        inProject(command('Save Screenshot', 'export.screenshot')),
        inProject(command('Start or Stop Video', 'export.video')),
        ...exceptOnMac(SEPARATOR, { role: 'quit' }),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        history('Undo', 'undo', 'CmdOrCtrl+Z'),
        history('Redo', 'redo', 'CmdOrCtrl+Shift+Z'),
        SEPARATOR,
        ...TEXT_ITEMS,
      ],
    },
    {
      label: '&View',
      submenu: [
        command('Find a Command…', 'view.palette', 'CmdOrCtrl+K'),
        inProject(command('Show Jobs', 'run.jobs')),
        command('Switch Theme', 'view.theme'),
        {
          label: 'Software WebGL…',
          type: 'checkbox',
          checked: hasSoftwareWebGl,
          click: () => actions.chooseSoftwareWebGl(!hasSoftwareWebGl),
        },
        SEPARATOR,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        { label: 'Third-Party Notices', click: () => actions.showNotices() },
        ...exceptOnMac({ role: 'about' }),
      ],
    },
  ];
}
