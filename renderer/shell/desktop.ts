import type { DesktopBridge } from '../../electron/bridge.ts';

/** Undefined in a browser. */
export const desktop = (window as { desktop?: DesktopBridge }).desktop;
