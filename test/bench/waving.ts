import type { ReferenceSequence } from '../../core/learn/training/run.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { restPoses } from '../../core/scene/grasps/grasp-poses.ts';

/** Made-up frames of a rippling sheet, for rows whose cost does not depend on what the frames show. */
export function wavingSequences(
  cloth: Cloth,
  count: number,
  frameCount: number,
): ReferenceSequence[] {
  const rest = cloth.mesh.positions;
  const held = restPoses(cloth);
  const poses = new Float64Array(frameCount * held.length).map((_, at) => held[at % held.length]);
  const loadFrames = (seed: number) => {
    const frames = new Float64Array(frameCount * rest.length);
    for (let frame = 0; frame < frameCount; frame++) {
      frames.set(rest, frame * rest.length);
      const [across, along] = [
        6 * Math.sin(0.031 * frame + seed),
        9 * Math.cos(0.017 * frame * (1 + seed)),
      ];
      for (let at = 0; at < rest.length; at += 3) {
        frames[frame * rest.length + at + 2] =
          0.1 * rest[at + 1] * Math.sin(across * rest[at] + along * rest[at + 1] + 0.1 * frame);
      }
    }
    return frames;
  };
  return Array.from({ length: count }, (_, seed) => ({
    name: `wave ${seed}`,
    role: 'train',
    track: { frameCount, graspCount: cloth.grasps.length, poses },
    loadFrames: () => loadFrames(seed),
  }));
}
