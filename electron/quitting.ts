import type { App, BrowserWindow } from 'electron';
import type { Shell } from './shell.ts';

/** Closing the window quits. That asks first during a job, and waits for the service to end. */
export function quitInOrder(app: App, window: BrowserWindow, shell: Shell): void {
  let consent: 'none' | 'asking' | 'given' = 'none';
  let stopped: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopped ??= shell.stop());

  // Quitting closes the window too, so every way out comes by here.
  window.on('close', (event) => {
    if (consent === 'given' || !shell.isBusy) return;
    event.preventDefault();
    if (consent === 'asking') return;
    consent = 'asking';
    void shell.mayStopJobs('Stop and Quit').then((may) => {
      consent = may ? 'given' : 'none';
      if (may) app.quit();
    });
  });
  // At once, since the shell must not touch a window that has gone.
  window.on('closed', () => void stop());
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    // Saving a checkpoint takes a while, and Selvage may be started again meanwhile.
    app.releaseSingleInstanceLock();
    void stop().then(() => app.exit(0));
  });
}
