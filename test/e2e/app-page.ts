import { readFile } from 'node:fs/promises';
import type { Browser, Locator, Page, Request } from 'playwright-core';
import type { Point } from '../../core/linalg/vector3.ts';
import type { MeshReport } from '../../core/mesh/inspect.ts';
import { HOME_VIEW, type Pixel } from '../../core/view/orbit-view.ts';

export interface WindowOptions {
  readonly width?: number;
  readonly height?: number;
  readonly theme?: 'dark' | 'light';
  /** The app's own default is `fabric`. Drawing that in software would slow every test. */
  readonly look?: 'plain' | 'fabric';
}

/** The shares of a picture that are in shades of blue, of orange, and of the colour map's green. */
export type Coverage = Record<'reference' | 'learned' | 'green', number>;

/** The colour scale and the compass lie in these rows, so their green is not counted. */
const FOOT_PIXELS = 90;

async function boxOf(target: Locator): Promise<Pixel & { width: number; height: number }> {
  const box = await target.boundingBox();
  if (!box) throw new Error(`${String(target)} is not on the screen.`);
  return box;
}

/** The window, worked as a user works it: by labels, keys and the pointer. */
export class AppPage {
  readonly page: Page;
  /** Console errors, uncaught errors, and requests to anywhere but this machine. */
  readonly faults: string[] = [];
  private readonly browser: Browser;
  private readonly requests = new Set<Request>();

  static async open(browser: Browser, url: string, options: WindowOptions = {}): Promise<AppPage> {
    const { width = 1280, height = 720, theme = 'dark', look = 'plain' } = options;
    const page = await browser.newPage({ viewport: { width, height }, colorScheme: theme });
    const app = new AppPage(browser, page);
    if (look === 'plain')
      await page.addInitScript(
        () => location.host && localStorage.setItem('selvage.plain', 'true'),
      );
    await page.goto(url);
    return app;
  }

  private constructor(browser: Browser, page: Page) {
    this.browser = browser;
    this.page = page;
    page.on('console', (message) => {
      if (message.type() === 'error') this.faults.push(message.text());
    });
    page.on('pageerror', (error) => this.faults.push(error.stack ?? error.message));
    page.on('request', (request) => {
      if (!/^(data:|http:\/\/127\.0\.0\.1:)/.test(request.url())) this.faults.push(request.url());
      if (request.resourceType() === 'fetch') this.requests.add(request);
    });
    page.on('requestfinished', (request) => this.requests.delete(request));
    page.on('requestfailed', (request) => this.requests.delete(request));
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  field(label: string): Locator {
    return this.page.getByLabel(label, { exact: true });
  }

  /** A row of the outline, by its name. */
  outlineRow(label: string): Locator {
    return this.field('Outline')
      .getByRole('button')
      .filter({ has: this.page.getByText(label, { exact: true }) });
  }

  async goTo(step: string): Promise<void> {
    await this.field('Steps').getByRole('button', { name: step }).click();
  }

  async sees(text: string | RegExp, timeout?: number): Promise<void> {
    await this.page.getByText(text).first().waitFor({ timeout });
  }

  async saved(): Promise<void> {
    await this.page.getByText('Saved', { exact: true }).waitFor();
  }

  async type(label: string, text: string): Promise<void> {
    await this.field(label).fill(text);
    await this.field(label).press('Enter');
    await this.field(label).blur();
    await this.saved();
  }

  async choose(label: string, option: string): Promise<void> {
    await this.field(label).selectOption({ label: option });
    await this.saved();
  }

  async upload(button: string, name: string, text: string): Promise<void> {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button(button).click();
    await (await chooser).setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  }

  async download(button: string): Promise<{ name: string; bytes: Buffer }> {
    const started = this.page.waitForEvent('download');
    await this.button(button).click();
    const download = await started;
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  /** Where a point of the scene is on the screen, while the camera frames the bare cloth. */
  async pixelOf(point: Point, { bounds }: MeshReport): Promise<Pixel> {
    const { x, y, width, height } = await boxOf(this.field('Viewport'));
    const pixel = HOME_VIEW.with({ width, height }).framing(bounds).project(point);
    return { x: x + pixel.x, y: y + pixel.y };
  }

  async centerOf(target: Locator): Promise<Pixel> {
    const { x, y, width, height } = await boxOf(target);
    return { x: x + width / 2, y: y + height / 2 };
  }

  async dragBy(handle: Locator, dx: number, dy: number): Promise<void> {
    const { x, y } = await this.centerOf(handle);
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + dx, y + dy, { steps: 4 });
    await this.page.mouse.up();
    await this.saved();
  }

  /** Waits until what was asked for has come, and the viewport has drawn it. */
  async drawn(): Promise<void> {
    do {
      await this.page.evaluate(async () => {
        for (let paint = 0; paint < 4; paint++) {
          await new Promise(requestAnimationFrame);
          if (document.querySelector('canvas[aria-busy=true]')) paint = 0;
        }
      });
    } while (this.requests.size > 0);
  }

  /** With the pointer out of the way. */
  async shoot(path: string): Promise<void> {
    await this.page.mouse.move(0, 0);
    await this.drawn();
    await this.page.screenshot({ path });
  }

  async clothCoverage(): Promise<Coverage> {
    return this.coverageOf(
      await this.page.screenshot({ clip: await boxOf(this.field('Viewport')) }),
    );
  }

  async coverageOf(png: Buffer): Promise<Coverage> {
    return this.page.evaluate(
      async ([base64, foot]) => {
        const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
        const image = await createImageBitmap(new Blob([bytes]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        if (!context) throw new Error('The browser has no 2D canvas.');
        context.drawImage(image, 0, 0);
        const { data } = context.getImageData(0, 0, image.width, image.height);
        const coverage = { reference: 0, learned: 0, green: 0 };
        for (let at = 0; at < data.length; at += 4) {
          const warmth = data[at] - data[at + 2];
          if (Math.abs(warmth) > 40)
            coverage[warmth > 0 ? 'learned' : 'reference'] += 4 / data.length;
          const isGreen = data[at + 1] - data[at] > 30 && data[at + 1] >= data[at + 2] - 10;
          if (isGreen && at < data.length - 4 * foot * image.width)
            coverage.green += 4 / data.length;
        }
        return coverage;
      },
      [png.toString('base64'), FOOT_PIXELS] as const,
    );
  }

  /** Decodes a video in a page of its own, since the app's may load no media. */
  async playVideo(bytes: Buffer): Promise<{ duration: number; lastFrame: Buffer }> {
    await using player = await this.browser.newPage();
    await player.setContent(`<video src="data:video/webm;base64,${bytes.toString('base64')}">`);
    const video = player.locator('video');
    const duration = await video.evaluate(async (element: HTMLVideoElement) => {
      const next = (type: string) => new Promise((done) => element.addEventListener(type, done));
      if (element.readyState === 0) await next('loadedmetadata');
      element.currentTime = Math.min(element.duration, 1e6);
      await next('seeked');
      return element.duration;
    });
    return { duration, lastFrame: await video.screenshot() };
  }
}
