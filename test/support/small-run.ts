import { resolveSettings } from '../../core/learn/settings.ts';
import type { ReferenceSequence, TrainingRun } from '../../core/learn/training/run.ts';
import { ClothSimulator } from '../../core/physics/simulator.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { type GraspTrack, posesAt, restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { sheetCloth } from './cloths.ts';

/** The grasps sway together, at speeds that depend on the seed. */
export function swayingTrack(cloth: Cloth, seed: number, frameCount: number): GraspTrack {
  const rest = restPoses(cloth);
  const poses = new Float64Array(frameCount * rest.length).map((_, at) => {
    const [time, part] = [Math.floor(at / rest.length) / cloth.frameRate, at % 7];
    const sway =
      0.1 * (1 - Math.cos((2.5 + Math.sin(seed * (part + 1.7))) * time)) * Math.cos(seed + part);
    return rest[at % rest.length] + (part < 3 ? sway : 0);
  });
  return { frameCount, graspCount: cloth.grasps.length, poses };
}

export function simulated(cloth: Cloth, track: GraspTrack) {
  const simulator = new ClothSimulator(cloth);
  const frames = new Float64Array(track.frameCount * simulator.positions.length);
  for (let frame = 0; frame < track.frameCount; frame++) {
    if (frame > 0) simulator.step(posesAt(track, frame), closedAt(track, frame));
    frames.set(simulator.positions, frame * simulator.positions.length);
  }
  return frames;
}

export function swayingSequences(cloth: Cloth): ReferenceSequence[] {
  return [1, 2, 3, 4, 5, 6, 7].map((seed) => {
    const track = swayingTrack(cloth, seed, 150);
    const frames = simulated(cloth, track);
    return {
      name: `sway ${seed}`,
      role: seed < 7 ? 'train' : 'test',
      track,
      loadFrames: () => frames,
    };
  });
}

const cloth = sheetCloth(6);
let sequences: ReferenceSequence[] | undefined;

/** A real training run that takes a second or two. */
export function smallRun(
  changes: Record<string, string | number> = {},
  preset = 'quick',
): TrainingRun {
  const small = {
    latent: 12,
    hidden: 24,
    batch: 8,
    rollouts: 8,
    'steps.embedding': 40,
    'steps.dynamics': 30,
    'steps.joint': 10,
  };
  sequences ??= swayingSequences(cloth);
  return {
    cloth,
    sequences,
    settings: resolveSettings(preset, { ...small, ...changes }),
    threads: 1,
  };
}
