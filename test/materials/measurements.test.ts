import { expect, test } from 'vitest';
import {
  bendingLengthOfDrape,
  DRAPE_RANGE,
  rigidityOf,
  stiffnessOf,
} from '../../core/materials/measurements.ts';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { mapPoints } from '../support/cloths.ts';

test("a bending length gives Peirce's rigidity", () => {
  // 20 mg/cm² and 2 cm give 160 mg·cm, and 1 mg·cm is 9.81e-8 N·m.
  expect(rigidityOf(0.02, 0.2) / 9.81e-8).toBeCloseTo(160, 9);
});

test('the bending length rises with the drape, without a jump, over the whole range', () => {
  const { least, most } = DRAPE_RANGE;
  const lengths = Array.from({ length: 401 }, (_, at) =>
    bendingLengthOfDrape(Math.min(most, least + (at / 400) * (most - least))),
  );
  const rises = lengths.slice(1).map((length, at) => length - lengths[at]);
  expect(Math.min(...rises)).toBeGreaterThan(0);
  expect(Math.max(...rises)).toBeLessThan(1e-3);
});

test.each([
  ['within the toe', 0.01],
  ['past the toe', 0.05],
  ['by half', 0.5],
])('a strip that grew %s pulls back with the weight that hung on it', (_, growth) => {
  const [size, mass] = [0.1, 2];
  const stretchTest = { width: size, length: size, mass, extension: growth * size };
  const scene = parseScene({
    mesh: { kind: 'sheet', resolution: 5, size },
    material: { fabric: 'jersey', stretchTest, shear: 1 },
  });
  const cloth = resolveCloth(scene, () => new Uint8Array());
  expect(cloth.material.stretch).toBe(stiffnessOf(stretchTest));
  const energy = new ClothEnergy(cloth);
  const pulled = mapPoints(cloth.mesh.positions, (x, y) => [x, y * (1 + growth), 0]);
  energy.evaluate(pulled, pulled, pulled);
  const force = [20, 21, 22, 23, 24].reduce(
    (sum, vertex) => sum + energy.gradient[3 * vertex + 1],
    0,
  );
  expect(force / (mass * 9.81)).toBeCloseTo(1, 2);
});
