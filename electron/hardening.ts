// Electron's security checklist, as far as it concerns the shell. The service sets the content policy.
import type { IpcMainInvokeEvent, Session, WebContents, WebPreferences } from 'electron';

/** Most are Electron's defaults, stated so that no change of default can loosen them. */
export const PAGE_PREFERENCES = {
  sandbox: true,
  contextIsolation: true,
  nodeIntegration: false,
  nodeIntegrationInWorker: false,
  webSecurity: true,
  allowRunningInsecureContent: false,
  experimentalFeatures: false,
  webviewTag: false,
  spellcheck: false,
} as const satisfies WebPreferences;

/** For the buttons that copy a snippet. */
const ONLY_PERMISSION = 'clipboard-sanitized-write';

function isAt(address: string | undefined, origin: string | undefined): boolean {
  return origin !== undefined && URL.parse(address ?? '')?.origin === origin;
}

/** The page never navigates: only the shell loads it. */
export function confinePage(contents: WebContents): void {
  const refuse = (event: { preventDefault(): void }): void => event.preventDefault();
  contents.on('will-navigate', refuse);
  contents.on('will-frame-navigate', refuse);
  contents.on('will-redirect', refuse);
  contents.on('will-attach-webview', refuse);
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}

/** @param origin Of the service, which may change when it restarts. */
export function confineSession(session: Session, origin: () => string | undefined): void {
  const allows = (permission: string, asker: string): boolean =>
    permission === ONLY_PERMISSION && isAt(asker, origin());
  // Without handlers, Electron grants everything.
  session.setPermissionCheckHandler((_, permission, asker) => allows(permission, asker));
  session.setPermissionRequestHandler((_, permission, answer, { requestingUrl }) =>
    answer(allows(permission, requestingUrl)),
  );
  // Chromium would fetch a dictionary for each language.
  session.setSpellCheckerLanguages([]);
}

export function isFromOwnPage(
  { sender, senderFrame }: IpcMainInvokeEvent,
  origin: string | undefined,
): boolean {
  return senderFrame === sender.mainFrame && isAt(senderFrame.url, origin);
}
