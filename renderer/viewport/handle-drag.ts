import { along, type Point, subtract, type Vector3 } from '../../core/linalg/vector3.ts';
import type { OrbitView, Pixel } from '../../core/view/orbit-view.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import { useViewport } from './viewport-store.ts';

/** What a drag between two pixels means. */
export type DragReader<Value> = (from: Pixel, to: Pixel, event: PointerEvent) => Value;

interface HandleOwner<Value> {
  /** Undefined when the drag is cancelled. */
  preview(value: Value | undefined): void;
  commit(value: Value): void;
  click?(): void;
}

/** The shift of a point along a direction, or else in the plane of the screen. */
export function shiftReader(view: OrbitView, start: Point, direction?: Point): DragReader<Vector3> {
  return (from, to) => {
    if (!direction) return subtract(view.slide(start, to.x - from.x, to.y - from.y), start);
    const [before, after] = [from, to].map((pixel) => view.distanceAlong(start, direction, pixel));
    return along([0, 0, 0], direction, after - before);
  };
}

/** Follows a drag of a handle in the viewport. */
export function followHandle<Value>(
  press: PointerEvent,
  read: DragReader<Value>,
  owner: HandleOwner<Value>,
): void {
  const viewport = useViewport();
  const from = viewport.pixelOf(press);
  const valueAt = (event: PointerEvent): Value => read(from, viewport.pixelOf(event), event);
  // Otherwise the camera would move to frame what the drag changes.
  viewport.moveCamera(viewport.view);
  followDrag(press, {
    move: (event) => owner.preview(valueAt(event)),
    end: (event, moved) => (moved ? owner.commit(valueAt(event)) : owner.click?.()),
    cancel: () => owner.preview(undefined),
  });
}
