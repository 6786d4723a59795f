import { expect, test } from 'vitest';
import { createSheet } from '../../core/mesh/sheet.ts';
import { fitTrack } from '../../core/scene/grasps/fit-track.ts';
import { HeldVertices, posesAt } from '../../core/scene/grasps/grasp-poses.ts';

const mesh = createSheet({ resolution: 3, size: 1 });
const whole = new HeldVertices({ mesh, grasps: [{ name: 'all', vertices: [...Array(9).keys()] }] });
const frames = Array.from({ length: 20 }, (_, at) => {
  const [sine, cosine] = [Math.sin(at / 4), Math.cos(at / 4)];
  return whole.targets([at, 1, 2, 0.6 * sine, 0, 0.8 * sine, cosine]);
});

test.each([[[4]], [[0, 1, 2]], [[0, 1, 3, 8]]])(
  'the poses of a grasp on %j put it where the frames have it',
  (vertices) => {
    const cloth = { mesh, grasps: [{ name: 'hand', vertices }] };
    const track = fitTrack(cloth, Float64Array.from(frames.flatMap((frame) => [...frame])));
    frames.forEach((frame, at) => {
      const expected = vertices.flatMap((vertex) => [
        ...frame.subarray(3 * vertex, 3 * vertex + 3),
      ]);
      const targets = new HeldVertices(cloth).targets(posesAt(track, at));
      expect([...targets]).toEqual(expected.map((part) => expect.closeTo(part, 5)));
    });
  },
);
