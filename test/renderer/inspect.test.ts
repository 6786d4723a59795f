import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import { beforeAll, describe, expect, it } from 'vitest';
import { trainModel } from '../../core/learn/training/train.ts';
import { along } from '../../core/linalg/vector3.ts';
import { vertexNormals } from '../../core/mesh/vertex-normals.ts';
import { Scorecard } from '../../core/metrics/scorecard.ts';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { LearnedCloth } from '../../core/runtime/index.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { LiveCloth } from '../../renderer/inspect/live/live-cloth.ts';
import { Rollout } from '../../renderer/inspect/rollout/rollout.ts';
import {
  leftoverForces,
  roundUp,
  strainGauge,
  vertexErrors,
} from '../../renderer/coloring/vertex-measures.ts';
import { colorLevels } from '../../renderer/ui/color-map.ts';
import { jittered, mapPoints, sheetCloth } from '../support/cloths.ts';
import { smallRun, swayingTrack } from '../support/small-run.ts';

describe('what a cloth is coloured by', () => {
  const cloth = sheetCloth(4);
  const rest = cloth.mesh.positions;
  const everywhere = (value: number) => Array.from({ length: 16 }, () => expect.closeTo(value, 3));

  it('measures error as a distance, and strain whatever the turn', () => {
    const shifted = mapPoints(rest, (x, y, z) => [x + 0.003, y, z + 0.004]);
    expect([...vertexErrors(shifted, rest)]).toEqual(everywhere(5));
    const turnedAndShrunk = mapPoints(rest, (x, y) => [0, 0.9 * x, 0.9 * y]);
    expect([...strainGauge(cloth.mesh)(turnedAndShrunk)]).toEqual(everywhere(10));
  });

  it('splits the leftover force among the free vertices', () => {
    const [a, b, c] = [1, 2, 3].map((seed) => jittered(rest, seed, 0.01));
    const energy = new ClothEnergy(cloth);
    const forces = leftoverForces(energy, [a, b, c]);
    expect([forces[0], forces[3]]).toEqual([0, 0]);
    expect(Math.hypot(...forces) / energy.residual(a, b, c)).toBeCloseTo(1, 5);
  });

  it('takes the force on an accurate reference as its zero, as M_phys does', () => {
    const accurate = { ...cloth, integrator: 'accurate' as const };
    const [learned, reference] = [0, 3].map((first) =>
      [1, 2, 3].map((seed) => jittered(rest, first + seed, 0.01)),
    );
    const scorecard = new Scorecard(accurate);
    const joined = (frames: ArrayLike<number>[]) =>
      Float64Array.from(frames.flatMap((frame) => Array.from(frame)));
    scorecard.add(joined(learned), joined(reference));
    const energy = new ClothEnergy(accurate);
    const forces = leftoverForces(energy, learned, reference);
    expect(Math.hypot(...forces) ** 2 / (scorecard.scores.phys as number)).toBeCloseTo(1, 5);
    expect(Math.max(...leftoverForces(energy, reference, reference))).toBe(0);
  });

  it('ends the scale on a round figure, and holds greater values at its last colour', () => {
    expect([0.0123, 3, 81].map(roundUp)).toEqual([0.015, 3, 100]);
    const values = Float32Array.of(0, 1, 2, Infinity, NaN);
    expect([...colorLevels(values, 2)]).toEqual([0, 0.5, 1, 1, 0]);
    expect([...colorLevels(values, 2, true)]).toEqual([1, 0.5, 0, 0, 0]);
  });
});

it("lights a tilted sheet with the normals that Babylon's own function gives", () => {
  const { positions, triangles } = sheetCloth(4).mesh;
  const tilted = new Float32Array(mapPoints(positions, (x, y) => [x, y, 0.3 * x - 0.7 * y]));
  const expected: number[] = [];
  VertexData.ComputeNormals(tilted, triangles, expected);
  expect([...vertexNormals(tilted, triangles)]).toEqual(
    expected.map((part) => expect.closeTo(part, 5)),
  );
});

describe('a model in the page', () => {
  const run = smallRun({ 'steps.embedding': 0, 'steps.dynamics': 0, 'steps.joint': 0 });
  let cloth: LearnedCloth;
  beforeAll(async () => void (cloth = LearnedCloth.load(await trainModel(run))));

  it('gives the frames of an unbroken rollout, in whatever order they are asked for', () => {
    const track = swayingTrack(run.cloth, 9, 400);
    cloth.reset();
    const frames = [cloth.positions.slice()];
    for (let at = 1; at < 400; at++) frames.push(cloth.step(posesAt(track, at)).slice());

    const rollout = new Rollout(cloth, track);
    for (const frame of [399, 0, 120, 119, 241, 240, 1, 360, 399]) {
      while (rollout.towards(frame) < frame);
      expect(rollout.positionsAt(frame)).toEqual(frames[frame]);
    }
    expect(rollout.towards(1000)).toBe(399);
  });

  it('steps by the clock, and brings grasps to their targets without overshooting', () => {
    const live = new LiveCloth(cloth);
    const targets = live.grasps.map((at) => along(at, [0, 0, 0.2]));
    const heights: number[] = [];
    for (let paint = 0; paint < 288; paint++) {
      live.advance(1 / 144, targets, () => heights.push(live.grasps[0][2]));
    }
    expect(Math.abs(heights.length - 120)).toBeLessThanOrEqual(1);
    expect(heights).toEqual(heights.toSorted((a, b) => a - b));
    expect(live.frames[2][2]).toBeCloseTo(0.2, 5);
  });
});
