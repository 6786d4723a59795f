import { describe, expect, onTestFinished, test } from 'vitest';
import { EnergyKernel, type EnergyTerm, TERM_KINDS } from '../../core/kernels/energy.ts';
import { Workspace } from '../../core/kernels/workspace.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { createBall } from '../../core/mesh/ball.ts';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { Preconditioner } from '../../core/physics/preconditioner.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import {
  COTTON,
  dotProduct,
  jittered,
  largestDifference,
  mapPoints,
  noise,
  sheetCloth,
  SPRINGS,
  strip,
} from '../support/cloths.ts';
import { SHAPES } from '../support/obstacles.ts';

const ball = createBall({ resolution: 2, radius: 0.3 });
const SHELL = FABRICS['woven-cotton'];
const STIFF = { ...COTTON, bend: 0.5 };
// Each term takes its turn at being large, so that no error hides behind another term's size.
const CASES: Record<string, Partial<Cloth>> = {
  'inertia, drag and gravity': { material: { ...SPRINGS, stretch: 0, bend: 0, damping: 30 } },
  'stretch springs': { material: { ...SPRINGS, density: 1e-6, bend: 0 } },
  'bend springs': { material: { ...SPRINGS, density: 1e-6, stretch: 0, bend: 5 } },
  'the membrane': { material: { ...COTTON, density: 1e-6, bend: 0 } },
  'flat hinges': { material: { ...STIFF, density: 1e-6, stretch: 0 } },
  'curved hinges': { material: { ...STIFF, density: 1e-6, stretch: 0 }, mesh: ball },
  'the tension-field membrane': { material: { ...SHELL, density: 1e-6, bend: 0, weftBend: 0 } },
  'that membrane where it is soft': {
    material: { ...SHELL, stretch: 50, weftStretch: 40, shear: 2 },
  },
  'the plate': { material: { ...SHELL, density: 1e-6, stretch: 1e-9, bend: 0.5, weftBend: 0.2 } },
  'the curved plate': {
    material: { ...SHELL, density: 1e-6, stretch: 1e-9, bend: 0.5 },
    mesh: ball,
  },
  wind: { material: { ...SPRINGS, density: 1e-6, stretch: 0, bend: 0 }, wind: [3, -1, 2] },
  ...Object.fromEntries(
    SHAPES.map((shape) => [
      `a ${shape.kind}`,
      { thickness: 0.1, obstacles: [obstacleAt([0.4, 0.4, -0.05], shape)] },
    ]),
  ),
  'friction on a turning box': {
    thickness: 0.1,
    obstacles: [
      {
        shape: SHAPES[2],
        friction: 3,
        poses: [0.4, 0.4, -0.1, 0, 0, 0, 1, 0.45, 0.4, -0.15, 0.28, 0, 0, 0.96],
      },
    ],
  },
};

test.each(Object.keys(CASES))('the gradient of %s matches finite differences', (name) => {
  const cloth = sheetCloth(4, CASES[name]);
  const energy = new ClothEnergy(cloth);
  energy.setFrame(1);
  const [twoBack, oneBack, positions] = [1, 2, 3].map((seed) =>
    jittered(cloth.mesh.positions, seed, 0.06),
  );
  const differences = positions.map((value, at) => {
    if ([0, 3].includes(Math.floor(at / 3))) return 0;
    const [above, below] = [1e-6, -1e-6].map((step) =>
      energy.evaluate(twoBack, oneBack, positions.with(at, value + step)),
    );
    return (above - below) / 2e-6;
  });
  energy.evaluate(twoBack, oneBack, positions);
  const largest = Math.max(...differences.map(Math.abs));
  expect(largest).toBeGreaterThan(0.1);
  expect(largestDifference(energy.gradient, differences) / largest).toBeLessThan(1e-6);
});

/** With no history of movement, and no change in height between frames, only elasticity is left. */
const elasticEnergy = (cloth: Cloth, positions: Float64Array) =>
  new ClothEnergy(cloth).evaluate(positions, positions, positions);

describe('elastic energy', () => {
  test.each([SPRINGS, STIFF])(
    'of a curved $model cloth is zero after a rigid motion',
    (material) => {
      const moved = mapPoints(ball.positions, (x, y, z) => [
        0.6 * x - 0.8 * z + 1,
        y - 2,
        0.8 * x + 0.6 * z,
      ]);
      expect(elasticEnergy(sheetCloth(2, { mesh: ball, material }), moved)).toBeLessThan(1e-20);
    },
  );

  test('of a uniformly strained membrane follows the formula', () => {
    const cloth = sheetCloth(5, { material: COTTON });
    const strained = mapPoints(cloth.mesh.positions, (x, y) => [1.1 * x + 0.05 * y, 0.97 * y, 0]);
    const [xx, yy, xy] = [(1.1 ** 2 - 1) / 2, (0.05 ** 2 + 0.97 ** 2 - 1) / 2, (1.1 * 0.05) / 2];
    const { stretch, poisson: nu } = COTTON;
    const expected =
      (stretch / (2 * (1 - nu ** 2))) *
      ((1 - nu) * (xx ** 2 + yy ** 2 + 2 * xy ** 2) + nu * (xx + yy) ** 2);
    expect(elasticEnergy(cloth, strained)).toBeCloseTo(expected, 10);
  });

  test.each([0.01, 1, -2.5, 3.1])('of a fold by %f radians follows the formula', (angle) => {
    const mesh = strip(2, (along, across) => [along - 1, 2 * across, 0]);
    const folded = mapPoints(mesh.positions, (x, y) =>
      x > 0 ? [Math.cos(angle), y, Math.sin(angle)] : [x, y, 0],
    );
    const expected = (0.5 * STIFF.bend * 2 ** 2 * angle ** 2) / 2;
    expect(elasticEnergy(sheetCloth(2, { mesh, material: STIFF }), folded) / expected).toBeCloseTo(
      1,
      9,
    );
  });

  test('of bend springs joins just the vertices two edges apart', () => {
    const cloth = sheetCloth(2, { material: { ...SPRINGS, stretch: 0, bend: 3 } });
    const doubled = cloth.mesh.positions.map((value) => 2 * value);
    expect(elasticEnergy(cloth, doubled)).toBeCloseTo(0.5 * 3 * 2, 12);
  });
});

test.each([
  ['springs', { ...SPRINGS, bend: 0 }],
  ['stiff bend springs', { ...SPRINGS, bend: 400 }],
  ['a stiff plate', { ...COTTON, bend: 5 }],
])('under tension the preconditioner inverts the true Hessian of %s', (_, material) => {
  const cloth = sheetCloth(12, { material });
  const energy = new ClothEnergy(cloth);
  const { workspace } = energy.kernel;
  const taut = workspace.copy(
    Float64Array,
    mapPoints(cloth.mesh.positions, (x, y) => [1.05 * x + 0.02 * y, 0.6 * 1.1 * y, 0.8 * 1.1 * y]),
  );
  const move = noise(1, taut.length).fill(0, 0, 3).fill(0, 33, 36);
  const [above, below] = [1e-7, -1e-7].map((step) => {
    energy.evaluate(
      taut,
      taut,
      taut.map((value, at) => value + step * move[at]),
    );
    return energy.gradient.slice();
  });
  const force = workspace.copy(
    Float64Array,
    above.map((value, at) => (value - below[at]) / 2e-7),
  );
  expect(dotProduct(force, move)).toBeGreaterThan(0);
  const preconditioner = new Preconditioner(cloth, energy);
  preconditioner.refresh(taut, taut, { from: taut, at: taut });
  preconditioner.solve(force);
  expect(largestDifference(force, move)).toBeLessThan(1e-3);
});

test('a kind of term that no kernel computes is refused, by the wrapper and by the kernel', () => {
  const workspace = new Workspace();
  const term = { kind: 'glue', vertices: [0], parameters: [1] } as unknown as EnergyTerm;
  expect(() => new EnergyKernel(workspace, 1, [term], [])).toThrow('of the kind "glue"');

  Object.assign(TERM_KINDS, { glue: { code: 99, arity: 1 } });
  onTestFinished(() => void Reflect.deleteProperty(TERM_KINDS, 'glue'));
  const kernel = new EnergyKernel(workspace, 1, [term], []);
  const [shape, gradient] = [0, 1].map(() => workspace.zeros(Float64Array, 3));
  expect(() => kernel.evaluate(shape, shape, shape, gradient)).toThrow('unreachable');
});
