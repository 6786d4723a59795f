// Where the window was when it last closed.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Rectangle } from 'electron';
import { z } from 'zod';

export const SMALLEST = { width: 1024, height: 640 } as const;
const FIRST_SIZE = { width: 1440, height: 900 } as const;

const placeSchema = z.object({
  /** As they are when the window is not maximised. */
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().min(1), height: z.int().min(1) }),
  isMaximized: z.boolean(),
});
export type WindowPlace = z.infer<typeof placeSchema>;

export function readPlace(file: string): WindowPlace | undefined {
  try {
    return placeSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    // There is none yet, or a damaged one that this run will replace.
    return undefined;
  }
}

export function writePlace(file: string, place: WindowPlace): void {
  try {
    writeFileSync(file, JSON.stringify(place));
  } catch {
    // The window will open in the middle, which is no reason to keep it from closing.
  }
}

function sharedArea(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(width, 0) * Math.max(height, 0);
}

/**
 * Bounds wholly on the screen that holds most of `last`, or else in the middle of the first.
 * @param screens Their work areas, the main one first.
 */
export function fitToScreens(
  last: Rectangle | undefined,
  screens: readonly Rectangle[],
): Rectangle {
  const held = screens.map((screen) => (last ? sharedArea(last, screen) : 0));
  const most = Math.max(...held);
  const screen = screens[held.indexOf(most)];
  const fit = (start: 'x' | 'y', extent: 'width' | 'height'): [number, number] => {
    const size = Math.min(Math.max((last ?? FIRST_SIZE)[extent], SMALLEST[extent]), screen[extent]);
    const room = screen[extent] - size;
    const offset = last && most > 0 ? last[start] - screen[start] : Math.round(room / 2);
    return [screen[start] + Math.min(Math.max(offset, 0), room), size];
  };
  const [[x, width], [y, height]] = [fit('x', 'width'), fit('y', 'height')];
  return { x, y, width, height };
}
