import type { Pixel } from '../../core/view/orbit-view.ts';

/** In pixels. */
const [LETTER_WIDTH, LINE_HEIGHT, CLEARANCE] = [6.2, 14, 11];

interface Rectangle extends Pixel {
  readonly width: number;
  readonly height: number;
}

const overlap = (a: Rectangle, b: Rectangle): boolean =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

/**
 * The middle of each mark's label, from the mark. It lies outwards from the group if it can, stays in view, and
 * covers no mark or other label. A label with no such place is left out.
 */
export function placeLabels(
  marks: readonly Pixel[],
  texts: readonly (string | undefined)[],
  viewWidth: number,
): (Pixel | undefined)[] {
  const side = 2 * CLEARANCE - 1;
  const taken: Rectangle[] = marks.map(({ x, y }) => ({ x, y, width: side, height: side }));
  const middle = marks.reduce((sum, { x }) => sum + x / marks.length, 0);
  return marks.map((mark, at) => {
    const width = LETTER_WIDTH * (texts[at]?.length ?? 0);
    const outwards = (mark.x > middle ? 1 : -1) * (CLEARANCE + width / 2);
    const free = [outwards, -outwards]
      .flatMap((x) => [-CLEARANCE, CLEARANCE + 4].map((y) => ({ x, y })))
      .map((shift) => ({
        shift,
        box: { x: mark.x + shift.x, y: mark.y + shift.y, width, height: LINE_HEIGHT },
      }))
      .find(
        ({ box }) =>
          width > 0 &&
          Math.min(box.x, viewWidth - box.x) >= width / 2 &&
          !taken.some((other) => overlap(box, other)),
      );
    if (free) taken.push(free.box);
    return free?.shift;
  });
}
