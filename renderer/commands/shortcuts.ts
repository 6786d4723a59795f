import { commands, runCommand } from './registry.ts';

const TAKES_KEYS = `input:not([type=range], [type=checkbox]), select, textarea, [contenteditable],
  [role=dialog], [role=menu]`;

/** Such as `Ctrl+Shift+Z`. The Command key counts as Ctrl. */
function shortcutOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const name = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key;
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

export function runShortcut(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (event.defaultPrevented) return;
  const shortcut = shortcutOf(event);
  const isTyping = target.closest(TAKES_KEYS) !== null;
  // Space presses a button that was reached by keyboard.
  if (shortcut === 'Space' && target.matches('button:not([data-clicked]), [type=checkbox]')) return;
  const command = [...commands.values()].find(
    (each) => each.shortcut === shortcut && each.blockedBy?.() === undefined,
  );
  if (!command || (isTyping && !command.worksInFields)) return;
  event.preventDefault();
  void runCommand(command.id);
}

/** Marks a button as focused by the pointer, until it loses the focus. */
export function markClickedButton({ target }: PointerEvent): void {
  const button = (target as Element).closest('button');
  button?.setAttribute('data-clicked', '');
  button?.addEventListener('blur', () => button.removeAttribute('data-clicked'), { once: true });
}
