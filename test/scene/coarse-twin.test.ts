import { describe, expect, test } from 'vitest';
import { quaternionOf, rotated } from '../../core/linalg/quaternion.ts';
import { FABRICS } from '../../core/materials/fabrics.ts';
import { warpDirections } from '../../core/materials/grain.ts';
import { withoutUnusedVertices } from '../../core/mesh/imported-mesh.ts';
import { triangleAreas } from '../../core/mesh/measure.ts';
import { selfIntersections } from '../../core/mesh/self-intersections.ts';
import { createSheet } from '../../core/mesh/sheet.ts';
import { boundaryLoopCount } from '../../core/mesh/topology.ts';
import { vertexCount } from '../../core/mesh/triangle-mesh.ts';
import { createTshirt } from '../../core/mesh/tshirt.ts';
import { rmsMillimetres, sumOfSquaredErrors } from '../../core/metrics/rms.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { coarseTwin, type CoarseTwin } from '../../core/scene/coarse-twin.ts';
import { restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { largestDifference, mapPoints, sheetCloth } from '../support/cloths.ts';

const twinOf = async (cloth: Cloth, vertices: number) =>
  (await coarseTwin(cloth, vertices)) as CoarseTwin;
const area = ({ mesh }: Cloth) => triangleAreas(mesh).reduce((a, b) => a + b);
const turn = quaternionOf([0.4, -1.1, 0.7]);
const moved = (positions: Float64Array) =>
  mapPoints(positions, (x, y, z) => rotated(turn, [x + 1, y, z - 2]));

const shirt = createTshirt({ resolution: 14, size: 0.5 });
const CLOTHS: Record<string, Cloth> = {
  'a sheet held by patches': sheetCloth(25, {
    grasps: [
      { name: 'corner', vertices: [0, 1, 25, 26] },
      { name: 'inside', vertices: [312, 311, 313, 287, 337] },
    ],
  }),
  'a sheet with a hole': sheetCloth(25, {
    mesh: createSheet({ resolution: 25, size: 1, holes: [{ center: [0.5, 0.5], radius: 0.2 }] }),
  }),
  'a woven T-shirt': sheetCloth(2, {
    mesh: shirt,
    material: FABRICS.denim,
    warp: warpDirections(withoutUnusedVertices(shirt)),
    grasps: [{ name: 'sleeve', vertices: [0, 1, 2, 3] }],
    selfCollision: true,
  }),
};

describe.each(Object.entries(CLOTHS))('the twin of %s', (_, cloth) => {
  test('is coarser, and keeps the area, the openings and the rest poses', async () => {
    const { cloth: coarse } = await twinOf(cloth, 150);
    expect(vertexCount(coarse.mesh)).toBeGreaterThan(120);
    expect(vertexCount(coarse.mesh)).toBeLessThan(200);
    expect(area(coarse) / area(cloth)).toBeCloseTo(1, 1);
    expect(boundaryLoopCount(coarse.mesh)).toBe(boundaryLoopCount(cloth.mesh));
    expect(selfIntersections(coarse.mesh)).toEqual([]);
    expect(restPoses(coarse)).toEqual(restPoses(cloth));
    coarse.grasps.forEach(({ vertices }, at) =>
      expect(vertices.length).toBeGreaterThanOrEqual(Math.min(cloth.grasps[at].vertices.length, 3)),
    );
    const simulator = new ClothSimulator(coarse);
    expect(simulator.step(restPoses(cloth)).converged).toBe(true);
  });

  test('carries a rigid motion there and back exactly', async () => {
    const twin = await twinOf(cloth, 150);
    const shape = moved(cloth.mesh.positions);
    const there = twin.restrict({ shape })?.shape as Float64Array;
    expect(there).toEqual(moved(twin.cloth.mesh.positions));
    const back = twin.interpolate(Float64Array.of(...twin.cloth.mesh.positions, ...there));
    expect(largestDifference(back, [...cloth.mesh.positions, ...shape])).toBeLessThan(1e-12);
  });
});

test('a sheet held at its corners becomes the generated sheet of that size', async () => {
  const { cloth } = await twinOf(sheetCloth(17), 81);
  expect(cloth.mesh).toEqual(createSheet({ resolution: 9, size: 1 }));
  expect(cloth.grasps.map(({ vertices }) => vertices)).toEqual([[0], [8]]);
});

test('there is no twin as fine as the cloth itself', async () => {
  expect(await coarseTwin(sheetCloth(5), 25)).toBeUndefined();
  expect(await coarseTwin(CLOTHS['a woven T-shirt'], 5000)).toBeUndefined();
});

test('springs that are scaled to the mesh droop more like the fine ones than unscaled springs', async () => {
  const held = Array.from({ length: 3 * 17 }, (_, vertex) => vertex);
  const base = sheetCloth(17, { grasps: [{ name: 'clamp', vertices: held }] });
  const cloth = { ...base, material: { ...base.material, stretch: 5000, bend: 500, damping: 8 } };
  const drooped = (one: Cloth) => {
    const simulator = new ClothSimulator(one);
    for (let frame = 0; frame < 120; frame++) simulator.step(restPoses(one));
    return simulator.positions;
  };
  const twin = await twinOf(cloth, 81);
  const truth = drooped(cloth);
  const [scaled, unscaled] = [twin.cloth, { ...twin.cloth, material: cloth.material }].map((one) =>
    rmsMillimetres(sumOfSquaredErrors(twin.interpolate(drooped(one)), truth), truth.length),
  );
  expect(scaled).toBeLessThan(unscaled / 2);
});
