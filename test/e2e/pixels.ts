import type { AppPage } from './app-page.ts';

export type Rgb = readonly [red: number, green: number, blue: number];

/** What the viewport's canvas shows, without the handles and captions that lie over it. */
export async function canvasShot(app: AppPage, alsoShown = 'canvas'): Promise<Buffer> {
  await app.drawn();
  const clip = (await app.field('Viewport').boundingBox()) ?? undefined;
  const style = `[aria-label=Viewport] * { visibility: hidden }
    [aria-label=Viewport] :is(canvas, ${alsoShown}) { visibility: visible }`;
  return app.page.screenshot({ clip, style });
}

/** RGBA, row by row. The page does the decoding. */
export async function decodePng(app: AppPage, png: Buffer) {
  const { base64, ...size } = await app.page.evaluate(async (file) => {
    const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(file)]));
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext('2d');
    if (!context) throw new Error('The browser has no 2D canvas.');
    context.drawImage(image, 0, 0);
    const { buffer } = context.getImageData(0, 0, width, height).data;
    return { width, height, base64: new Uint8Array(buffer).toBase64() };
  }, png.toString('base64'));
  return { ...size, data: new Uint8Array(Buffer.from(base64, 'base64')) };
}

/** The viewport's pixels, to be counted. */
export async function viewportPixels(app: AppPage) {
  const { width, height, data } = await decodePng(app, await canvasShot(app));
  const colors = Array.from({ length: width * height }, (_, at): Rgb => [
    data[4 * at],
    data[4 * at + 1],
    data[4 * at + 2],
  ]);
  return {
    ...{ width, height, colors },
    share: (isWanted: (color: Rgb) => boolean) => colors.filter(isWanted).length / colors.length,
    /** The box around those pixels, in shares of the viewport. */
    bounds(isWanted: (color: Rgb) => boolean) {
      const box = { left: 1, right: 0, top: 1, bottom: 0 };
      for (const [at, color] of colors.entries()) {
        if (!isWanted(color)) continue;
        const [x, y] = [(at % width) / width, Math.floor(at / width) / height];
        [box.left, box.right] = [Math.min(box.left, x), Math.max(box.right, x)];
        [box.top, box.bottom] = [Math.min(box.top, y), Math.max(box.bottom, y)];
      }
      return box;
    },
  };
}

export const isFront = ([red, , blue]: Rgb) => blue - red > 80;
export const isBack = ([red, , blue]: Rgb) => red > 150 && blue - red > 12 && blue - red < 80;
export const isLearnedFront = ([red, , blue]: Rgb) => red - blue > 80;
