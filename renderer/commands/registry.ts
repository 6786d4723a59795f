import { type Component, onScopeDispose, shallowReactive } from 'vue';
import { useNotices } from '../shell/notices-store.ts';

/** An action of the window. Buttons, menus and keys all go through one of these. */
export interface Command {
  /** `menu.name`: the first part says which menu lists it. */
  readonly id: string;
  readonly title: string;
  readonly icon?: Component;
  /** As `shortcutOf` spells it. */
  readonly shortcut?: string;
  /** The shortcut works even while the user types. */
  readonly worksInFields?: boolean;
  /** Why it cannot run now, in words for the user. */
  blockedBy?(): string | undefined;
  run(): unknown;
}

/** Each menu, and the first parts of the ids that it lists. */
export const MENUS: Readonly<Record<string, readonly string[]>> = {
  File: ['project', 'export'],
  Edit: ['edit'],
  View: ['view'],
  Run: ['run', 'play'],
  Model: ['model'],
};

export function menuOf({ id }: Command): string | undefined {
  return Object.keys(MENUS).find((menu) => MENUS[menu].includes(id.split('.')[0]));
}

export const commands = shallowReactive(new Map<string, Command>());

/** Offers commands for as long as the calling component lives. */
export function useCommands(offered: readonly Command[]): void {
  for (const command of offered) commands.set(command.id, command);
  onScopeDispose(() => {
    for (const command of offered) {
      if (commands.get(command.id) === command) commands.delete(command.id);
    }
  });
}

export async function runCommand(id: string): Promise<void> {
  const command = commands.get(id);
  if (command && command.blockedBy?.() === undefined) {
    await useNotices().attempt(() => command.run());
  }
}
