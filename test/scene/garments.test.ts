import { readFileSync } from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { npzParts } from '../../core/formats/writers/numpy.ts';
import { plannedClips } from '../../core/jobs/exporting/clips.ts';
import { train } from '../../core/jobs/models/train.ts';
import { createFromMesh, createFromScene } from '../../core/jobs/projects/create.ts';
import { prune } from '../../core/jobs/projects/prune.ts';
import { simulate } from '../../core/jobs/simulation/simulate.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import { ResolvedScene } from '../../core/project/resolved-scene.ts';
import { restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { obstaclePose } from '../../core/scene/obstacles/obstacle.ts';
import { parseScene } from '../../core/scene/schema.ts';
import { openProject, QUAD_OBJ, storedFrames, temporaryFolder } from '../project/fixtures.ts';

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

function openCase(name: string, keys: object = {}) {
  const read = (file: string) =>
    readFileSync(path.join(import.meta.dirname, '../cases/garments', name, file));
  const scene = JSON.parse(read('scene.json').toString());
  return new ResolvedScene(parseScene({ ...scene, mesh: { ...scene.mesh, ...keys } }), read);
}

describe('an import that needs a key', () => {
  test.each([
    ['seam-gap', '"weld": 0.00002', 162, 153],
    ['double-sided', '"dropBackFaces": true', 162, 81],
    ['stitches-ignored', '"sew": true', 50, 45],
  ])('%s stays as it was, and its warning names %s', (name, key, before, after) => {
    const plain = openCase(name);
    expect(plain.meshReport).toMatchObject({ vertices: before, components: 2 });
    expect(plain.warnings()[0].message).toContain(key);
    const mended = openCase(name, JSON.parse(`{${key}}`));
    expect(mended.meshReport).toMatchObject({ vertices: after, components: 1 });
    expect(mended.warnings()).toEqual([]);
  });

  test('sewn panels hang as one', () => {
    const { cloth } = openCase('stitches-ignored', { sew: true });
    const simulator = new ClothSimulator(cloth);
    for (let frame = 1; frame < 45; frame++) {
      simulator.step(restPoses(cloth));
      expect(Math.min(...simulator.positions.filter((_, at) => at % 3 === 2))).toBeGreaterThan(
        -0.45,
      );
    }
  });

  test('a new import collides with itself', () => {
    const file = path.join(temporaryFolder(), 'a.selvage');
    createFromMesh(file, { fileName: 'a.obj' }, Buffer.from(QUAD_OBJ));
    expect(openProject(file).resolved().scene).toMatchObject({
      selfCollision: true,
      selfFriction: 0.3,
    });
  });
});

const SHEET = { mesh: { kind: 'sheet', resolution: 5, size: 0.4 }, material: { fabric: 'denim' } };
const resolve = (changes: object, files: Record<string, string> = {}) =>
  new ResolvedScene(parseScene({ ...SHEET, ...changes }), (name) => Buffer.from(files[name]));

describe('placement and grasps by position', () => {
  test('the case holds vertex 0', () => {
    expect(openCase('grasp-by-position').cloth.grasps).toEqual([{ name: 'g', vertices: [0] }]);
  });

  test('the cloth is turned and then moved, with its threads, and is grasped where it then is', () => {
    const { cloth } = resolve({
      mesh: { ...SHEET.mesh, position: [1, 2, 3], rotation: [0, 0, 90] },
      grasps: [{ name: 'g', position: [1, 2.4, 3], radius: 0.1 }],
    });
    expect(positionOf(cloth.mesh.positions, 4)).toEqual(near([1, 2.4, 3]));
    expect(positionOf(cloth.warp ?? [], 0)).toEqual(near([-1, 0, 0]));
    expect(cloth.grasps[0].vertices).toEqual([3, 4, 9]);
  });

  test.each([
    [[{ position: [0, 0, 0.25], radius: 0.1 }], 'The nearest is 0.25 m away'],
    [[{ position: [0, 0, 0] }], 'grasps[0].radius: is missing'],
    [[{}], 'grasps[0].vertices: is missing'],
    [[{ position: [0, 0, 0], radius: 1, vertices: [0] }], 'give either'],
    [
      [{ vertices: [1] }, { position: [0, 0, 0], radius: 0.1 }],
      'grasps[1].position: vertex 1 is already in the grasp "g0"',
    ],
  ])('refuses %j', (grasps, message) => {
    expect(() =>
      resolve({ grasps: grasps.map((grasp, at) => ({ name: `g${at}`, ...grasp })) }),
    ).toThrow(message);
  });
});

describe('obstacles that follow tables', () => {
  const table = (path: string, more: object = {}) => ({ kind: 'file', path, ...more });
  const BOX = { kind: 'box', center: [1, 1, 1], size: [1, 1, 1] };
  const TURNING = 'time,x,y,z,qx,qy,qz,qw\n5,100,0,0,0,0,0.70710678,0.70710678\n6,100,20,0,0,0,1,0';
  const quaternion = ['qx', 'qy', 'qz', 'qw'];

  test('the sphere of the case moves 0.1 m along X, and then stays', () => {
    const [sphere] = openCase('obstacle-from-log').cloth.obstacles;
    for (const [frame, x] of [
      [0, 0.15],
      [30, 0.2],
      [60, 0.25],
      [90, 0.25],
    ])
      expect(obstaclePose(sphere, frame)).toEqual(near([x, 0.15, -0.2, 0, 0, 0, 1]));
  });

  test.each([
    [false, [1, 0.2, 0, 0, 0, 1, 0]],
    [true, [1, 1.2, 1, 0, 0, Math.SQRT1_2, Math.SQRT1_2]],
  ])('turns and scales, with relative: %s', (relative, pose) => {
    const motion = table('m', { scale: 0.01, relative, columns: { quaternion } });
    const { cloth } = resolve({ obstacles: [{ ...BOX, motion }] }, { m: TURNING });
    expect(obstaclePose(cloth.obstacles[0], 60)).toEqual(near(pose));
  });

  test('says what it passes over, and what it cannot use', () => {
    const following = (more: object) =>
      resolve({ obstacles: [{ ...BOX, motion: table('m'), ...more }] }, { m: TURNING });
    expect(following({}).warnings()).toMatchObject([{ kind: 'unused-rotation' }]);
    expect(() => following({ keys: [{ time: 1 }] })).toThrow('give either "keys" or "motion"');
    const obstacleMotions = [{ obstacle: 0, motion: table('m') }];
    const { sequences } = resolve({
      sequences: [{ name: 'a', frames: 2, motion: { kind: 'still' }, obstacleMotions }],
    });
    expect(sequences[0].error).toContain('there is no obstacle 0');
  });

  test('each sequence is simulated, hashed and exported with its own, and training is refused', async () => {
    const file = path.join(temporaryFolder(), 'a.selvage');
    const sequence = (name: string, path?: string) => ({
      ...{ name, frames: 31, motion: { kind: 'still' } },
      obstacleMotions: path && [{ obstacle: 0, motion: table(path) }],
    });
    const scene = {
      ...SHEET,
      material: { fabric: 'cotton' },
      obstacles: [{ kind: 'floor', height: -0.003 }],
      sequences: [sequence('up', '0.05'), sequence('still'), sequence('down', '-0.05')],
    };
    createFromScene(file, parseScene(scene), (z) =>
      Buffer.from(`time,x,y,z\n0,0,0,-0.003\n0.5,0,0,${z}`),
    );
    const project = openProject(file);
    await simulate(project, undefined, { threads: 1 });
    const heights = ['up', 'still', 'down'].map((name) => storedFrames(project, name).at(-1));
    expect(heights).toEqual([0.053, 0, -0.047].map((z) => expect.closeTo(z, 2)));

    const [clip] = plannedClips(project, 'down', {});
    const parts = await Array.fromAsync(
      npzParts({ ...clip, blocks: () => [new Float32Array(31 * 75)] }),
    );
    const poses = unzipSync(Buffer.concat(parts))['obstacle_poses.npy'];
    expect([...new Float64Array(poses.slice(-56).buffer)]).toEqual(near([0, 0, -0.05, 0, 0, 0, 1]));
    expect(prune(project, { files: true }).files).toBe(0);
    await expect(train(project, { name: 'm' })).rejects.toThrow(
      '"up" moves an obstacle in its own way',
    );
  });
});
