import type { Cloth } from '../scene/cloth.ts';
import { type GraspTrack, posesAt } from '../scene/grasps/grasp-poses.ts';
import { closedAt } from '../scene/grasps/grips.ts';
import type { MotionOrigin } from '../scene/motions/sample.ts';
import { obstaclePose } from '../scene/obstacles/obstacle.ts';
import type { SceneWarning } from '../scene/warnings.ts';
import type { StartKey, StartReader, StoredStart } from './start-store.ts';

/** In metres, or in parts of a quaternion. */
const LEAST_JUMP = 1e-3;

/** The grasps at a frame of a track, for a motion that goes on from there. */
export function originAt(track: GraspTrack, frame: number): MotionOrigin {
  return { poses: posesAt(track, frame), closed: closedAt(track, frame) };
}

/** Obstacles begin again with each sequence, wherever the cloth was left. */
export function jumpWarnings(before: Cloth, { frame = 0 }: StartKey, own: Cloth): SceneWarning[] {
  const jumping = own.obstacles.findIndex((obstacle, index) => {
    const [from, to] = [obstaclePose(before.obstacles[index], frame), obstaclePose(obstacle, 0)];
    return from.some((part, at) => Math.abs(part - to[at]) > LEAST_JUMP);
  });
  if (jumping < 0) return [];
  const message =
    `obstacles[${jumping}] does not begin where it was when this sequence's start was made, so ` +
    'it may jump into the cloth. Begin its motion there, or choose another start.';
  return [{ kind: 'obstacle-jumps', frame: 0, message }];
}

/** The stored starts that a scene has asked for, and those that it still waits for. */
export class SceneStarts {
  private readonly reader?: StartReader;
  private readonly found = new Map<string, StoredStart>();
  private readonly awaited = new Map<string, StartKey>();
  private readonly earlier?: ReadonlyMap<string, StoredStart>;

  constructor(reader?: StartReader, earlier?: SceneStarts) {
    this.reader = reader;
    this.earlier = earlier?.found;
  }

  read(key: StartKey): StoredStart | undefined {
    const id = `${key.inputHash} ${key.frame}`;
    const start = this.found.get(id) ?? this.earlier?.get(id) ?? this.reader?.(key);
    if (start) this.found.set(id, start);
    else this.awaited.set(id, key);
    return start;
  }

  /** Whether one that was missing has been stored since. */
  hasNews(reader: StartReader): boolean {
    return [...this.awaited.values()].some((key) => reader(key) !== undefined);
  }
}
