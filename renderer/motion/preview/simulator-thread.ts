import type { Cloth } from '../../../core/scene/cloth.ts';
import { type GraspTrack, posesAt } from '../../../core/scene/grasps/grasp-poses.ts';
import { closedAt } from '../../../core/scene/grasps/grips.ts';
import { type Obstacle, obstaclePose } from '../../../core/scene/obstacles/obstacle.ts';
import { POSE_SIZE } from '../../../core/scene/pose.ts';
import type { Start } from '../../../core/scene/starts/start.ts';
import type { SimulatorReply, SimulatorTask } from './simulator-worker.ts';

/** One cloth in a web worker. Each `run` takes the place of the one before. */
export class SimulatorThread {
  private readonly worker = new Worker(new URL('./simulator-worker.ts', import.meta.url), {
    type: 'module',
  });
  private runs = 0;

  constructor(cloth: Cloth) {
    this.worker.postMessage(cloth);
  }

  run(track: GraspTrack, onReply: (reply: SimulatorReply) => void, start?: Start): void {
    const task: SimulatorTask = { id: ++this.runs, track, start };
    this.worker.onmessage = ({ data }: MessageEvent<SimulatorReply>) => {
      if (data.id === task.id) onReply(data);
    };
    this.worker.postMessage(task);
  }

  dispose(): void {
    this.worker.terminate();
  }
}

/** Every `stride`-th frame of a track, through its last, but no more than `most` frames. */
export function thinnedTrack(track: GraspTrack, stride: number, most: number): GraspTrack {
  const [{ graspCount }, last] = [track, track.frameCount - 1];
  const frameCount = Math.min(most, Math.ceil(last / stride) + 1);
  const poses = new Float64Array(frameCount * graspCount * POSE_SIZE);
  for (let frame = 0; frame < frameCount; frame++) {
    poses.set(posesAt(track, Math.min(last, frame * stride)), frame * graspCount * POSE_SIZE);
  }
  const closed = track.closed && new Uint8Array(frameCount * graspCount);
  for (let frame = 0; closed && frame < frameCount; frame++) {
    closed.set(closedAt(track, Math.min(last, frame * stride)) ?? [], frame * graspCount);
  }
  return { frameCount, graspCount, poses, closed };
}

/** The same obstacle, for a simulation that takes every `stride`-th frame. */
export function thinnedObstacle(obstacle: Obstacle, stride: number): Obstacle {
  const length = Math.ceil((obstacle.poses.length / POSE_SIZE - 1) / stride) + 1;
  return {
    ...obstacle,
    poses: Array.from({ length }, (_, step) => obstaclePose(obstacle, step * stride)).flat(),
  };
}
