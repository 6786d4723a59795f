import { trainModel } from '../../core/learn/training/train.ts';
import { createBall } from '../../core/mesh/ball.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { sheetCloth } from '../support/cloths.ts';
import { simulated, smallRun } from '../support/small-run.ts';
import { twirlingPoses } from './onnx-player.ts';

type Settings = Record<string, string | number>;

const clamp = { name: 'clamp', vertices: [0, 1, 2, 9, 10] };
const ball = createBall({ resolution: 4, radius: 0.2 });

/** Between them, every branch of the ONNX graph. */
export const MODEL_KINDS: [name: string, cloth: Cloth, settings: Settings][] = [
  ['ACAP alone', sheetCloth(6), { convolutions: 0, expansion: 0 }],
  [
    'convolutions, an expansion and a wide grasp',
    sheetCloth(9, { grasps: [clamp, { name: 'corner', vertices: [8] }] }),
    { convolutions: 2, expansion: 6 },
  ],
  ['plain positions', sheetCloth(6), { features: 'positions', convolutions: 0, expansion: 4 }],
  ['the world frame', sheetCloth(6), { frame: 'world', dynamics: 'plain', convolutions: 1 }],
  [
    'a ball on one vertex',
    sheetCloth(6, { mesh: ball, grasps: [{ name: 'top', vertices: [0] }] }),
    { convolutions: 1 },
  ],
];

export function trainOnTwirls(cloth: Cloth, settings: Settings): Promise<Uint8Array> {
  const frameCount = 100;
  const sequences = [0, 1, 2, 3].map((seed) => {
    const frames = Array.from({ length: frameCount }, (_, at) => twirlingPoses(cloth, seed, at));
    const poses = Float64Array.from(frames.flat());
    const track = { frameCount, graspCount: cloth.grasps.length, poses };
    const positions = simulated(cloth, track);
    return { name: `twirl ${seed}`, role: 'train' as const, track, loadFrames: () => positions };
  });
  return trainModel({ ...smallRun(settings), cloth, sequences });
}
