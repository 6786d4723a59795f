// Chromium no longer falls back to SwiftShader, its WebGL in software, unless it is started with
// these switches. See docs/gpu/swiftshader.md in Chromium's source.
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { App } from 'electron';
import { describeFailure } from '../core/project/file-errors.ts';
import type { ShellWindow } from './shell.ts';

const SWITCHES: readonly (readonly [name: string, value?: string])[] = [
  ['use-gl', 'angle'],
  ['use-angle', 'swiftshader-webgl'],
  ['enable-unsafe-swiftshader'],
];

const TRADE_OFF =
  'Software WebGL needs no graphics card, but it is slower, and Chromium rates it as less secure.';

/** The user's choice, which lasts from one start to the next. */
export class SoftwareWebGl {
  private readonly app: App;
  /** It is there while software WebGL is chosen. */
  private readonly marker: string;

  constructor(app: App) {
    this.app = app;
    this.marker = path.join(app.getPath('userData'), 'software-webgl');
  }

  get isChosen(): boolean {
    return existsSync(this.marker);
  }

  /** Must be called before the app is ready. */
  applyAtStart(): void {
    if (!this.isChosen) return;
    for (const words of SWITCHES) this.app.commandLine.appendSwitch(...words);
  }

  /** The user starts the app again, since under `npm start` a relaunch would leave its terminal. */
  async choose(isWanted: boolean, window: Pick<ShellWindow, 'confirm' | 'tell'>): Promise<void> {
    const state = isWanted ? 'On' : 'Off';
    const notice = {
      message: `Turn software WebGL ${state.toLowerCase()}?`,
      detail: `${TRADE_OFF} Selvage quits now, and the change applies when you start it again.`,
    };
    if (!(await window.confirm(notice, `Turn ${state} and Quit`))) return;
    try {
      if (isWanted) writeFileSync(this.marker, '');
      else rmSync(this.marker, { force: true });
    } catch (error) {
      return window.tell({ message: 'The choice was not saved.', detail: describeFailure(error) });
    }
    this.app.quit();
  }
}
