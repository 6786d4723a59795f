import { describe, expect, it } from 'vitest';
import { sampleMotion } from '../../core/scene/motions/sample.ts';
import { resolveCloth } from '../../core/scene/resolve.ts';
import { parseScene, type Scene } from '../../core/scene/schema.ts';
import { changeGrasp, changeMesh, removeGrasp } from '../../renderer/cloth/cloth-edits.ts';
import { replaceKeys, shiftedKeys } from '../../renderer/motion/key-edits.ts';
import { variationsOf } from '../../renderer/motion/variations.ts';

const LOG = 'time,a_x,a_y,a_z,b_x,b_y,b_z\n0,0,0,0,1,0,0\n1,0,0,0.2,1,0,0.1';
const files = () => new TextEncoder().encode(LOG);

const SCENE = parseScene({
  mesh: { kind: 'sheet', resolution: 5 },
  material: { fabric: 'cotton' },
  grasps: [
    { name: 'a', vertices: [0] },
    { name: 'b', vertices: [4] },
  ],
  sequences: [
    { kind: 'keyframes', keys: [{ grasp: 'a', time: 0.5, offset: [0, 0, 0.1], easing: 'linear' }] },
    { kind: 'back-and-forth', axis: 'y', amplitude: 0.1, grasps: ['a'] },
    { kind: 'lift', height: 0.1, grasps: ['a'] },
    { kind: 'file', path: 'log.csv' },
  ].map((motion) => ({ name: motion.kind, frames: 61, motion })),
});

/** Throws where the engine would refuse the scene. */
function tracksOf(edited: Scene) {
  const scene = parseScene(edited);
  const cloth = resolveCloth(scene, files);
  return scene.sequences.map((sequence) => sampleMotion(sequence, cloth, files));
}

const keysOf = ({ sequences: [{ motion }] }: Scene) => ('keys' in motion ? motion.keys : []);

describe('edits of the cloth', () => {
  it('keeps every motion as it was when a grasp is renamed', () => {
    const renamed = changeGrasp('a', { name: 'hand' }).apply(SCENE);
    expect(renamed.grasps[0].name).toBe('hand');
    expect(tracksOf(renamed)).toEqual(tracksOf(SCENE));
  });

  it('takes a deleted grasp out of the motions', () => {
    const tracks = tracksOf(removeGrasp('a').apply(SCENE));
    expect(tracks.map(({ graspCount }) => graspCount)).toEqual([1, 1, 1, 1]);
    expect(changeGrasp('a', { vertices: [] }).apply(SCENE)).toEqual(removeGrasp('a').apply(SCENE));
  });

  it('keeps the grasps at their corners when a sheet is made finer', () => {
    const finer = changeMesh({ resolution: 9 }).apply(SCENE);
    expect(finer.grasps.map(({ vertices }) => vertices)).toEqual([[0], [8]]);
    expect(tracksOf(finer)).toEqual(tracksOf(SCENE));
  });

  it('drops a grasp that a coarser sheet puts on top of another', () => {
    const close = changeGrasp('b', { vertices: [1] }).apply(SCENE);
    const coarse = changeMesh({ resolution: 2 }).apply(close);
    expect(coarse.grasps).toEqual([{ name: 'a', vertices: [0] }]);
  });
});

describe('edits of keys', () => {
  const [key] = keysOf(SCENE);

  it('changes the key at a frame, and adds those that are missing', () => {
    const added = ['a', 'b'].map((grasp) => ({ ...key, grasp, easing: 'smooth' as const }));
    expect(keysOf(replaceKeys('set', 0, { added }).apply(SCENE))).toEqual(added);
  });

  it('replaces the key that a moved one lands on', () => {
    const two = replaceKeys('set', 0, { added: [{ ...key, time: 1, offset: [1, 0, 0] }] }).apply(
      SCENE,
    );
    const move = { removed: [{ grasp: 'a', frame: 30 }], added: shiftedKeys([key], 30, 60) };
    const moved = replaceKeys('move', 0, move).apply(two);
    expect(keysOf(moved)).toMatchObject([{ time: 1, offset: [0, 0, 0.1] }]);
    expect(
      keysOf(replaceKeys('delete', 0, { removed: [{ grasp: 'a', frame: 60 }] }).apply(moved)),
    ).toEqual([]);
  });
});

it('makes datasets that share no motion and no name, from every kind of motion', () => {
  const plan = { count: 3, tests: 1, amount: 0.5, firstSeed: 1 };
  const shake = { name: 'shake', frames: 61, motion: { kind: 'random' } };
  const scene = parseScene({ ...SCENE, sequences: [...SCENE.sequences, shake] });
  const sequences = [...scene.sequences];
  for (const source of [...scene.sequences, ...scene.sequences]) {
    const made = variationsOf(sequences, source, plan);
    expect(made.map(({ role }) => role)).toEqual(['train', 'test']);
    sequences.push(...made);
  }
  expect(new Set(tracksOf({ ...scene, sequences }).map(({ poses }) => poses.join())).size).toBe(25);
});
