import { expect, test } from 'vitest';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { resolveMaterial } from '../../core/materials/specs.ts';
import { grid } from './meshes.ts';
import {
  bigSwing,
  cantilever,
  cusick,
  distanceBetween,
  edgeOnFall,
  elastica,
  heldWhere,
  pendulum,
  released,
} from './trials.ts';

const WOVEN = FABRICS['woven-cotton'];

test('an undamped sheet keeps its swing, at the period of a hanging chain', () => {
  const { loss, period, chainPeriod } = pendulum();
  expect(Math.abs(loss)).toBeLessThan(0.02);
  expect(Math.abs(period / chainPeriod - 1)).toBeLessThan(0.02);
  expect(pendulum({ integrator: undefined }).loss).toBeGreaterThan(0.2);
});

test('a large swing at 60 frames a second is within 5 mm of the same at 960', () => {
  expect(distanceBetween(bigSwing({}), bigSwing({ frameRate: 960 }))).toBeLessThan(5);
});

test('the error falls with the square of the step, with air and viscosity too', () => {
  const cloth = heldWhere(grid(6, 2, 0.01, 'rising'), { ...WOVEN, damping: 2 }, (x) => x < 0.011);
  const [coarse, fine, exact] = [600, 1200, 9600].map((frameRate) =>
    released({ ...cloth, frameRate, tolerance: 1e-5 }, 0.25),
  );
  expect(distanceBetween(coarse, exact) / distanceBetween(fine, exact)).toBeGreaterThan(3.2);
});

test.each(['woven-cotton', 'silk'] as const)('%s falls freely when it is edge on', (name) => {
  expect(edgeOnFall(FABRICS[name]) / 4.905).toBeCloseTo(1, 2);
});

test('the elastica has the slope of a linear beam at a small load', () => {
  expect(elastica(0.01) / 0.01).toBeCloseTo(1 / 8, 4);
});

test.each([
  [1, 'rising', 'warp'],
  [10, 'irregular', 'weft'],
  [100, 'falling', 'weft'],
  [100, 'irregular', 'warp'],
] as const)(
  'a cantilever at %d on a %s mesh, along the %s, follows the elastica and does not twist',
  (gamma, pattern, thread) => {
    const { ratio, twist } = cantilever(WOVEN, gamma, pattern, thread);
    expect(Math.abs(ratio / elastica(gamma) - 1)).toBeLessThan(0.05);
    expect(Math.abs(twist)).toBeLessThan(0.02);
  },
);

test.each([0.3, 0.55, 0.8])('a stated drape of %d comes back on coarse discs', (drape) => {
  for (const edge of [0.015, 0.01]) {
    const { coefficient } = cusick(resolveMaterial({ density: 0.25, drape }), edge, 5, 2);
    expect(Math.abs(coefficient - drape), `${edge} m`).toBeLessThan(0.08);
  }
});

test('a strip that is hung as in its stretch test lengthens as it did', () => {
  const stretchTest = { width: 0.05, length: 0.2, mass: 0.2, extension: 0.008 };
  const material = resolveMaterial({ density: 0.1, bendingLength: 0.02, stretchTest });
  // Loaded by its own weight instead: 152.5 mm of it hang below the middle of the tenth cell.
  const mesh = grid(40, 2, 0.005, 'rising');
  mesh.positions.forEach(
    (x, at) => at % 3 === 0 && mesh.positions.set([0, mesh.positions[at + 1], -x], at),
  );
  const warp = Float64Array.from(mesh.triangles, (_, at) => Number(at % 3 === 2));
  const heavy = {
    ...material,
    density: stretchTest.mass / stretchTest.width / 0.1525,
    damping: 50,
  };
  const shape = released(
    heldWhere(mesh, heavy, (_x, _y, z) => z === 0, { warp }),
    1,
  )[59];
  const middleRow = 3 * 41;
  const cell = shape[middleRow + 3 * 9 + 2] - shape[middleRow + 3 * 10 + 2];
  expect((cell / 0.005 - 1) / 0.04).toBeCloseTo(1, 1);
});
