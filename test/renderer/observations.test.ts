import { expect, test } from 'vitest';
import { decodeObservations, encodeObservations } from '../../core/service/api/binary.ts';
import { variationsOf } from '../../renderer/motion/variations.ts';
import { placeIn } from '../../renderer/observations/marker-places.ts';
import { markersAt } from '../../renderer/observations/markers-at.ts';

const OBSERVATIONS = {
  times: Float64Array.of(0.1, 0.2, 0.3, 1),
  vertices: [7],
  points: Float64Array.of(0, 0, 0, 2, 0, 0, NaN, NaN, NaN, 5, 0, 0),
  noise: [1, 2, 3] as [number, number, number],
};

test('a marker is drawn between its sightings, but not in a gap or outside them', () => {
  const xAt = (frame: number) => markersAt(OBSERVATIONS, frame, 20).at(0)?.point[0];
  expect([2, 3, 4, 20].map(xAt)).toEqual([0, expect.closeTo(1, 9), 2, 5]);
  expect([0, 5, 6, 12, 21].map(xAt)).toEqual(Array(5).fill(undefined));
});

test('observations reach the page whole', () => {
  const { buffer } = encodeObservations(OBSERVATIONS);
  expect(decodeObservations(buffer as ArrayBuffer)).toEqual(OBSERVATIONS);
});

test('a typed place is a vertex, a position or none', () => {
  const texts = ['12', '0.5, 1 -2', 'None', '1.5', '1, 2', '1 2 3 4'];
  expect(texts.map(placeIn)).toEqual([12, [0.5, 1, -2], null, undefined, undefined, undefined]);
});

test('a varied motion does not inherit what was seen of the original', () => {
  const source = {
    name: 'a',
    role: 'train',
    frames: 9,
    motion: { kind: 'still' },
    observations: { path: 'seen.csv', scale: 1, up: 'z', relative: false },
  } as const;
  const made = variationsOf([source], source, { count: 2, tests: 0, amount: 1, firstSeed: 1 });
  expect(made.map(({ observations }) => observations)).toEqual([undefined]);
});
