import type { Locator } from 'playwright-core';
import { expect } from 'vitest';
import type { Point } from '../../core/linalg/vector3.ts';
import { type Scene, type SceneInput, parseScene } from '../../core/scene/schema.ts';
import { HOME_VIEW, type Pixel } from '../../core/view/orbit-view.ts';
import { accessibilityFaults } from './accessibility.ts';
import type { BuiltService } from './built-service.ts';
import { PATIENCE, type Walk } from './walk.ts';

export interface GivenFile {
  readonly name: string;
  readonly bytes: Uint8Array | string;
}

/** Opens a metre of cloth, five vertices a side, held at two corners unless `changes` says otherwise. */
export async function openTinySheet(
  { client }: BuiltService,
  changes: Partial<SceneInput>,
): Promise<void> {
  await client.post('createFromSheet', { name: 'sheet' });
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 5, size: 1 },
    material: { model: 'mass-spring', density: 0.2, stretch: 500, bend: 0.2, damping: 1 },
    grasps: [
      { name: 'left', vertices: [0] },
      { name: 'right', vertices: [4] },
    ],
    ...changes,
  });
  await client.post('replaceScene', { scene });
}

/** The gestures of Start, Cloth and Motion, and what they leave in the project. */
export class AuthorPage {
  private readonly walk: Walk;

  constructor(walk: Walk) {
    this.walk = walk;
  }

  async scene(): Promise<Scene> {
    return (await this.walk.service.project()).scene;
  }

  stored<Value>(read: (scene: Scene) => Value) {
    return expect.poll(async () => read(await this.scene()), PATIENCE);
  }

  find(selector: string): Locator {
    return this.walk.app.page.locator(selector);
  }

  center(selector: string): Promise<Pixel> {
    return this.walk.app.centerOf(this.find(selector));
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.walk.app.page.keyboard.press(key);
    await this.walk.app.saved();
  }

  /** Presses at the first pixel and lets go at the last. `meanwhile` runs before it lets go. */
  async drag(
    [first, ...others]: readonly Pixel[],
    { holding, meanwhile }: { holding?: string; meanwhile?: () => Promise<unknown> } = {},
  ): Promise<void> {
    const { mouse, keyboard } = this.walk.app.page;
    await mouse.move(first.x, first.y);
    if (holding) await keyboard.down(holding);
    await mouse.down();
    for (const { x, y } of others) await mouse.move(x, y);
    await meanwhile?.();
    await mouse.up();
    if (holding) await keyboard.up(holding);
    await this.walk.app.saved();
  }

  /** Where a point is on the screen, while the camera frames the bare cloth from above. */
  async fromAbove(point: Point): Promise<Pixel> {
    const {
      x = 0,
      y = 0,
      width,
      height,
    } = (await this.walk.app.field('Viewport').boundingBox()) ?? {};
    const { bounds } = (await this.walk.service.project()).mesh;
    const pixel = HOME_VIEW.with({ width, height, yaw: 0, pitch: Math.PI / 2 })
      .framing(bounds)
      .project(point);
    return { x: x + pixel.x, y: y + pixel.y };
  }

  /** A pixel on an SVG path, by its share of the path's length. */
  alongPath(selector: string, share: number): Promise<Pixel> {
    return this.find(selector)
      .first()
      .evaluate((path: SVGPathElement, at) => {
        const point = path.getPointAtLength(at * path.getTotalLength());
        const { x, y } = point.matrixTransform(path.getScreenCTM() ?? undefined);
        return { x, y };
      }, share);
  }

  async chooseFiles(button: string, files: readonly GivenFile[]): Promise<void> {
    const chooser = this.walk.app.page.waitForEvent('filechooser');
    await this.walk.app.button(button).click();
    await (
      await chooser
    ).setFiles(
      files.map(({ name, bytes }) => ({
        name,
        mimeType: 'application/octet-stream',
        buffer: Buffer.from(bytes),
      })),
    );
  }

  /** Drags files in from outside, through the browser's own input. */
  async drop(paths: string[], meanwhile?: () => Promise<unknown>): Promise<void> {
    const { page } = this.walk.app;
    const input = await page.context().newCDPSession(page);
    const at = { x: 600, y: 300, data: { items: [], files: paths, dragOperationsMask: 1 } };
    await input.send('Input.dispatchDragEvent', { type: 'dragEnter', ...at });
    await input.send('Input.dispatchDragEvent', { type: 'dragOver', ...at });
    await meanwhile?.();
    await input.send('Input.dispatchDragEvent', { type: 'drop', ...at });
    await input.detach();
  }

  async expectAccessible(): Promise<void> {
    expect(await accessibilityFaults(this.walk.app.page)).toEqual([]);
  }
}
