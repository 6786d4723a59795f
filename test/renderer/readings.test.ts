import { expect, test } from 'vitest';
import { materialSpecSchema } from '../../core/materials/specs.ts';
import {
  doubtsAbout,
  measuredMaterial,
  type Readings,
  readingsOf,
} from '../../renderer/cloth/material/readings.ts';

const STRIP = { width: 5, length: 20, mass: 500, loaded: 21.3 };
const TOWEL: Readings = {
  fabric: 'towelling',
  swatch: { width: 50, length: 90, mass: 189 },
  bending: 'cantilever',
  overhangs: [4.8, 4.1],
  drape: 62,
  stripCount: 0,
  strips: [STRIP, { ...STRIP, width: 4 }],
};
const TEST = { width: 0.05, length: 0.2, mass: 0.5, extension: 0.013 };
const BENT = { bendingLength: 0.024, weftBendingLength: 0.0205 };

test.each<[Partial<Readings>, object]>([
  [{}, BENT],
  [
    { bending: 'drape', stripCount: 1 },
    { drape: 0.62, stretchTest: TEST },
  ],
  [{ stripCount: 2 }, { ...BENT, stretchTest: TEST, weftStretchTest: { ...TEST, width: 0.04 } }],
])('readings with %j are saved as measurements, and come back', (changes, expected) => {
  const readings = { ...TOWEL, ...changes };
  const material = materialSpecSchema.parse(measuredMaterial(readings).material);
  expect(material).toStrictEqual({ fabric: 'towelling', density: 0.42, ...expected });
  expect(measuredMaterial(readingsOf(material)).material).toStrictEqual(material);
  expect(doubtsAbout(readings)).toEqual([]);
});

test.each<[Partial<Readings>, string]>([
  [readingsOf({ fabric: 'silk', density: 0.1 }), 'the size and the mass'],
  [{ overhangs: [4, undefined] }, 'both threads'],
  [{ bending: 'drape', drape: undefined }, 'drape coefficient'],
  [{ stripCount: 2, strips: [STRIP, {}] }, 'all four'],
  [{ stripCount: 1, strips: [{ ...STRIP, loaded: 1.3 }] }, 'must be longer'],
  [{ stripCount: 1, strips: [{ ...STRIP, loaded: 213 }] }, 'three times'],
])('says what is wrong with %j', (changes, problem) => {
  expect(measuredMaterial({ ...TOWEL, ...changes })).toEqual({
    problem: expect.stringContaining(problem),
  });
});

test.each<[Partial<Readings>, string]>([
  [{ swatch: { width: 500, length: 900, mass: 189 } }, 'grams and centimetres'],
  [{ swatch: { width: 10, length: 10, mass: 2 } }, 'kitchen scale'],
  [{ stripCount: 1, strips: [{ ...STRIP, loaded: 20.1 }] }, 'so small a stretch'],
])('doubts %j', (changes, doubt) => {
  expect(doubtsAbout({ ...TOWEL, ...changes })).toEqual([expect.stringContaining(doubt)]);
});
