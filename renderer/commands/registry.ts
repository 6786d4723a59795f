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
  /** Why it cannot run now, in words for the user. */
  blockedBy?(): string | undefined;
  run(): unknown;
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
