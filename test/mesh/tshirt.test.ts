import { expect, test } from 'vitest';
import { inspectMesh } from '../../core/mesh/inspect.ts';
import { repairMesh } from '../../core/mesh/repair.ts';
import { selfIntersections } from '../../core/mesh/self-intersections.ts';
import { createTshirt } from '../../core/mesh/tshirt.ts';
import { cornerAngles } from '../support/panels.ts';

test.each([8, 9, 14, 23])(
  'a T-shirt of %i cells is sound, with a hem, a neck and two cuffs',
  (resolution) => {
    const mesh = createTshirt({ resolution, size: 0.5 });
    const report = inspectMesh(repairMesh(mesh));
    expect(report).toMatchObject({ repairs: [], components: 1, boundaryLoops: 4 });
    expect(Math.min(...cornerAngles(mesh))).toBeGreaterThan(30);
    expect(selfIntersections(mesh)).toEqual([]);
    const depths = mesh.positions.filter((y, at) => at % 3 === 1 && y !== 0).map(Math.abs);
    expect(2 * Math.min(...depths)).toBeGreaterThan(0.02);
  },
);
