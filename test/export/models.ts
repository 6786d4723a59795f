import { resolveSettings } from '../../core/learn/settings.ts';
import { trainModel } from '../../core/learn/training/train.ts';
import { createBall } from '../../core/mesh/ball.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { type Obstacle, obstacleAt } from '../../core/scene/obstacles/obstacle.ts';
import { sheetCloth } from '../support/cloths.ts';
import { simulated, smallRun } from '../support/small-run.ts';
import { twirlingGrips, twirlingPoses } from './onnx-player.ts';

type Settings = Record<string, string | number>;
type ModelKind = [name: string, cloth: Cloth, settings: Settings, letsGo?: boolean];

const clamp = { name: 'clamp', vertices: [0, 1, 2, 9, 10] };
const ball = createBall({ resolution: 4, radius: 0.2 });

const AUTO = {
  preset: 'auto',
  latent: 12,
  hidden: 24,
  rollouts: 8,
  unroll: 16,
  'data.multiple': 0,
  'steps.dynamics': 200,
};
const floor = obstacleAt([0, 0, -0.3], { kind: 'floor' }, 0.5);
/** It stands on the floor, so that a vertex can be caught between the two. */
const crate: Obstacle = {
  shape: { kind: 'box', size: [0.5, 0.3, 0.2] },
  friction: 0.5,
  poses: [0.3, 0.7, -0.2, 0, 0, Math.sin(0.2), Math.cos(0.2)],
};
const moving = (shape: Obstacle['shape'], frames: number, poseAt: (share: number) => number[]) => ({
  shape,
  friction: 0.3,
  poses: Array.from({ length: frames }, (_, frame) => poseAt(frame / frames)).flat(),
});
const risingBall = moving({ kind: 'sphere', radius: 0.2 }, 60, (share) => [
  ...[0.5, 0.4, 0.1 * share - 0.3],
  ...[0, 0, 0, 1],
]);
const tiltingRail = moving({ kind: 'capsule', radius: 0.08, length: 0.8 }, 80, (share) => [
  ...[0.6, 0.25, -0.17],
  ...[0, Math.sin(0.7 + 0.1 * share), 0, Math.cos(0.7 + 0.1 * share)],
]);

/** Between them, every branch of the ONNX graph. */
export const MODEL_KINDS: ModelKind[] = [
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
  ['a moving sphere', sheetCloth(6, { obstacles: [risingBall] }), { convolutions: 0 }],
  ['a turned box on the floor', sheetCloth(6, { obstacles: [floor, crate] }), { convolutions: 0 }],
  [
    'a wide grasp that lets go, over a moving capsule and the floor',
    sheetCloth(9, {
      grasps: [clamp, { name: 'corner', vertices: [8] }],
      obstacles: [tiltingRail, floor],
    }),
    // After so little training the usual dynamics are unstable here, and would magnify any rounding.
    { convolutions: 1, expansion: 4, dynamics: 'plain' },
    true,
  ],
  [
    'plain positions that are let go',
    sheetCloth(6, { obstacles: [floor] }),
    { features: 'positions', convolutions: 0 },
    true,
  ],
  ['folds', sheetCloth(9), AUTO],
  [
    'folds, grasps that let go and a floor',
    sheetCloth(6, { obstacles: [floor] }),
    { ...AUTO, 'steps.dynamics': 600 },
    true,
  ],
  ['folds and no grasp', sheetCloth(6, { grasps: [], obstacles: [risingBall, floor] }), AUTO],
];

export function trainOnTwirls(
  cloth: Cloth,
  settings: Settings,
  letsGo = false,
): Promise<Uint8Array> {
  const frameCount = 100;
  const sequences = [0, 1, 2, 3].map((seed) => {
    const frames = Array.from({ length: frameCount }, (_, at) => twirlingPoses(cloth, seed, at));
    const poses = Float64Array.from(frames.flat());
    const grips = Uint8Array.from(frames.flatMap((_, at) => twirlingGrips(cloth, seed, at)));
    const track = {
      frameCount,
      graspCount: cloth.grasps.length,
      poses,
      closed: letsGo ? grips : undefined,
    };
    const positions = simulated(cloth, track);
    return { name: `twirl ${seed}`, role: 'train' as const, track, loadFrames: () => positions };
  });
  const { preset, ...changes } = settings;
  const chosen = preset ? resolveSettings(String(preset), changes) : smallRun(changes).settings;
  return trainModel({ cloth, sequences, settings: chosen, threads: 1 });
}
