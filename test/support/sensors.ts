// Simulated sensors, and a model that follows reference sequences through them.
import type { ReferenceSequence } from '../../core/learn/training/run.ts';
import { Random } from '../../core/linalg/random.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { rmsMillimetres, sumOfSquaredErrors } from '../../core/metrics/rms.ts';
import type { LearnedCloth, ObserveOptions } from '../../core/runtime/index.ts';
import { cameraSchema } from '../../core/scene/camera.ts';
import { posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { DepthCamera } from '../../core/view/depth-camera.ts';

export type Sensor = (shape: Float64Array, frame: number) => [number[], ObserveOptions];

export function markersOn(vertices: number[], noise = 0.002): Sensor {
  const random = new Random(1);
  return (shape) => [
    vertices.flatMap((one) => positionOf(shape, one).map((part) => part + noise * random.normal())),
    { vertices, noise },
  ];
}

export function cameraAt(position: number[], target: number[], triangles: Uint32Array): Sensor {
  const camera = new DepthCamera(cameraSchema.parse({ name: 'camera', position, target }));
  return (positions, frame) => [[...camera.pointCloud({ positions, triangles, frame })], {}];
}

/** These shares of the points are lost, or thrown up to half a metre along each axis. */
export function faulty(sensor: Sensor, { missing = 0, outliers = 0 }): Sensor {
  const random = new Random(2);
  return (shape, frame) => {
    const [points, options] = sensor(shape, frame);
    for (let at = 0; at < points.length; at += 3) {
      const chance = random.uniform();
      for (let axis = 0; axis < 3 && chance < missing + outliers; axis++)
        points[at + axis] += chance < missing ? NaN : random.uniform() - 0.5;
    }
    return [points, options];
  };
}

/** M_rms in mm over every frame, and the time of each call, with a sighting in every third frame. */
export function followed(
  cloth: LearnedCloth,
  sequences: readonly ReferenceSequence[],
  sensor?: Sensor,
) {
  const { length: size } = cloth.positions;
  const times: number[] = [];
  let [squares, count, unknown] = [0, 0, 0];
  for (const { track, loadFrames } of sequences) {
    const frames = loadFrames();
    cloth.reset();
    for (let frame = 1; frame < track.frameCount; frame++, count += size) {
      const truth = frames.subarray(frame * size, (frame + 1) * size);
      cloth.step(posesAt(track, frame), closedAt(track, frame));
      if (sensor && frame % 3 === 0) {
        const sighting = sensor(truth, frame);
        const began = performance.now();
        if (!cloth.observe(...sighting).isKnown) unknown++;
        times.push(performance.now() - began);
      }
      squares += sumOfSquaredErrors(cloth.positions, truth);
    }
  }
  return { error: rmsMillimetres(squares, count), times, unknown };
}
