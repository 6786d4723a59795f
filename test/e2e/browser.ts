import { existsSync } from 'node:fs';
import path from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

export const NO_BROWSER = 'No Chromium was found. Put it on PATH, or set SELVAGE_CHROMIUM.';

/** So that no GPU is needed. The rest of the page is faster without it. */
export const SOFTWARE_WEBGL = [
  '--use-angle=swiftshader-webgl',
  '--enable-unsafe-swiftshader',
  '--disable-gpu-compositing',
  '--disable-quic',
];

export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.SELVAGE_CHROMIUM ?? candidates.find((file) => existsSync(file));
}

export function launchBrowser(moreArgs: readonly string[] = []): Promise<Browser> {
  const executablePath = findChromium();
  if (executablePath === undefined) throw new Error(NO_BROWSER);
  return chromium.launch({ executablePath, args: [...SOFTWARE_WEBGL, ...moreArgs] });
}
