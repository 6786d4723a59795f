import { InferenceSession, Tensor } from 'onnxruntime-web';
import { PbfReader } from 'pbf';
import { LearnedCloth, type LoadOptions } from '../../core/runtime/index.ts';
import { type HeldCloth, restPoses } from '../../core/scene/grasps/grasp-poses.ts';
import { largestDifference } from '../support/cloths.ts';

/** ONNX Runtime for JavaScript does not give a model's metadata. */
export function onnxMetadata(bytes: Uint8Array) {
  const entries: string[][] = [];
  new PbfReader(bytes).readFields((tag, _, reader) => {
    if (tag !== 14) return;
    entries.push(reader.readMessage<string[]>((_, pair) => pair.push(reader.readString()), []));
  }, undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, JSON.parse(value)]));
}

/** Poses that sway, circle the vertical and twist each grasp, differently for each seed. */
export function twirlingPoses(cloth: HeldCloth, seed: number, frame: number): number[] {
  const rest = restPoses(cloth);
  const ease = 1 - Math.cos(frame / (20 + 7 * seed));
  const [yaw, twist] = [0.15 * ease * (1 - 2 * (seed % 2)), 0.05 * ease];
  return cloth.grasps.flatMap((_, grasp) => {
    const [x, y, z] = rest.subarray(7 * grasp);
    const [cosine, sine] = [Math.cos(yaw), Math.sin(yaw)];
    const axis = [0.6, 0, 0.8].map((part) => part * Math.sin(twist));
    return [
      cosine * x - sine * y,
      sine * x + cosine * y + 0.05 * ease,
      z + 0.03 * ease,
      ...axis,
      Math.cos(twist),
    ];
  });
}

/** Each grasp opens for a while, and closes again wherever the cloth has got to. */
export function twirlingGrips({ grasps }: HeldCloth, seed: number, frame: number): number[] {
  return grasps.map((_, grasp) => {
    const opens = 20 + 15 * ((grasp + seed) % 2) + 3 * seed;
    return frame >= opens && frame < opens + 22 ? 0 : 1;
  });
}

/** Two motions as one batch: [frame, row, grasp, 7] and, where the model can let go, [frame, row, grasp]. */
export function twirlingBatch(cloth: LearnedCloth, frames: number) {
  const each = <Value>(make: (seed: number, frame: number) => Value) =>
    Array.from({ length: frames }, (_, at) => [0, 1].map((seed) => make(seed, at + 1)));
  return {
    poses: each((seed, frame) => {
      const poses = twirlingPoses(cloth, seed, frame);
      return cloth.grasps.map((_, grasp) => poses.slice(7 * grasp, 7 * grasp + 7));
    }),
    closed: cloth.canLetGo ? each((seed, frame) => twirlingGrips(cloth, seed, frame)) : undefined,
  };
}

/** The largest difference in mm from the runtime at each frame, over a batch of two motions. */
export async function onnxErrors(
  onnx: Uint8Array,
  model: Uint8Array,
  frames: number,
  options: LoadOptions = {},
) {
  const session = await InferenceSession.create(onnx);
  const cloth = LearnedCloth.load(model, { precision: 'float32', ...options });
  const batch = cloth.batch(2);
  const start: number[] = onnxMetadata(onnx).start_state;
  let state: Tensor = new Tensor('float32', [...start, ...start], [2, start.length]);
  const errors: number[] = [];
  const motion = twirlingBatch(cloth, frames);
  for (let at = 0; at < frames; at++) {
    const [poses, closed] = [motion.poses[at].flat(2), motion.closed?.[at].flat()];
    const { next_state, positions } = await session.run({
      state,
      ...(poses.length > 0 && { poses: new Tensor('float32', poses, [2, cloth.grasps.length, 7]) }),
      ...(closed?.length && { closed: new Tensor('float32', closed, [2, cloth.grasps.length]) }),
    });
    state = next_state;
    errors.push(
      1000 * largestDifference(positions.data as Float32Array, batch.step(poses, closed)),
    );
  }
  await session.release();
  return errors;
}
