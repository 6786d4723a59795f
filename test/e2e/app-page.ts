import { readFile } from 'node:fs/promises';
import type { Browser, Locator, Page } from 'playwright-core';
import type { MeshReport } from '../../core/mesh/inspect.ts';
import { HOME_VIEW, type Pixel } from '../../renderer/viewport/orbit-view.ts';
import type { Point } from '../../renderer/viewport/vectors.ts';

export interface WindowOptions {
  readonly width?: number;
  readonly height?: number;
  readonly theme?: 'dark' | 'light';
}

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

  static async open(browser: Browser, url: string, options: WindowOptions = {}): Promise<AppPage> {
    const { width = 1280, height = 720, theme = 'dark' } = options;
    const page = await browser.newPage({ viewport: { width, height }, colorScheme: theme });
    const app = new AppPage(page);
    await page.goto(url);
    return app;
  }

  private constructor(page: Page) {
    this.page = page;
    page.on('console', (message) => {
      if (message.type() === 'error') this.faults.push(message.text());
    });
    page.on('pageerror', (error) => this.faults.push(error.stack ?? error.message));
    page.on('request', (request) => {
      if (new URL(request.url()).hostname !== '127.0.0.1') this.faults.push(request.url());
    });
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

  async dragBy(handle: Locator, dx: number, dy: number): Promise<void> {
    const box = await boxOf(handle);
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + dx, y + dy, { steps: 4 });
    await this.page.mouse.up();
    await this.saved();
  }

  /** The share of the viewport that is drawn in shades of blue and of orange. */
  async clothCoverage(): Promise<{ reference: number; learned: number }> {
    const png = await this.page.screenshot({ clip: await boxOf(this.field('Viewport')) });
    return this.page.evaluate(async (base64) => {
      const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
      const image = await createImageBitmap(new Blob([bytes]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      if (!context) throw new Error('The browser has no 2D canvas.');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      const coverage = { reference: 0, learned: 0 };
      for (let at = 0; at < data.length; at += 4) {
        const warmth = data[at] - data[at + 2];
        if (Math.abs(warmth) > 40)
          coverage[warmth > 0 ? 'learned' : 'reference'] += 4 / data.length;
      }
      return coverage;
    }, png.toString('base64'));
  }
}
