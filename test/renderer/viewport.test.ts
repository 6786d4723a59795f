import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { along, AXES, dot } from '../../core/linalg/vector3.ts';
import { HOME_VIEW } from '../../core/view/orbit-view.ts';
import { pickVertex } from '../../renderer/viewport/pick-vertex.ts';

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const views = fc
  .record({ yaw: between(-4, 4), pitch: between(-1.57, 1.57), width: between(300, 2000) })
  .map((orbit) => HOME_VIEW.with(orbit));
const points = fc.tuple(between(-0.5, 0.5), between(-0.5, 0.5), between(-0.5, 0.5));

describe('OrbitView', () => {
  it('keeps a point under the pointer as it is dragged along an axis', () => {
    fc.assert(
      fc.property(views, points, fc.constantFrom(...AXES), (view, origin, { direction }) => {
        fc.pre(Math.abs(dot(view.forward, direction)) < 0.8);
        const pixel = view.project(along(origin, direction, 0.3));
        expect(view.distanceAlong(origin, direction, pixel)).toBeCloseTo(0.3, 6);
      }),
    );
  });

  it('keeps what is under the cursor in its place as it zooms', () => {
    fc.assert(
      fc.property(views, points, between(0.5, 3), (view, point, factor) => {
        const { x, y } = view.project(point);
        expect(view.zoomed(factor, { x, y }).project(point)).toEqual({
          x: expect.closeTo(x),
          y: expect.closeTo(y),
        });
      }),
    );
  });

  it('frames all of a box', () => {
    fc.assert(
      fc.property(views, points, (view, point) => {
        const framed = view.framing({ min: [9.5, -0.5, -0.5], max: [10.5, 0.5, 0.5] });
        const { x, y } = framed.project(along(point, [10, 0, 0]));
        expect(Math.min(x, y, view.orbit.width - x, view.orbit.height - y)).toBeGreaterThan(0);
      }),
    );
  });
});

describe('pickVertex', () => {
  const front = HOME_VIEW.with({ yaw: 0, pitch: 0 });
  const positions = [
    ...[0, 0.5, 0, 0.2, 0.5, 0, 0, 0.5, 0.2],
    ...[-0.2, 0, -0.2, 0.8, 0, -0.2, -0.2, 0, 0.8],
  ];
  const triangles = Uint32Array.of(0, 1, 2, 3, 4, 5);

  it('takes a corner of the front triangle, and not a closer vertex hidden behind it', () => {
    expect(pickVertex(front, positions, triangles, front.project([0.01, 0.5, 0.01]))).toBe(3);
  });

  it('reaches a little beyond the rim, and no further', () => {
    const { x, y } = front.project([0.8, 0, -0.2]);
    expect(pickVertex(front, positions, triangles, { x: x + 8, y })).toBe(4);
    expect(pickVertex(front, positions, triangles, { x: x + 40, y })).toBeUndefined();
  });
});
