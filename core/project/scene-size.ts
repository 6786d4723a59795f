// An open project holds every pose of its scene, and a few lines of JSON can ask for billions.
import { InputError } from '../errors/input-error.ts';
import type { Scene } from '../scene/schema.ts';

/** 1.1 GB. */
const MAX_GRASP_POSES = 20_000_000;
const MAX_OBSTACLE_POSES = 2_500_000;

function requireAtMost(most: number, counts: readonly number[], what: string): void {
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total <= most) return;
  const [asked, allowed] = [total, most].map((count) => count.toLocaleString('en'));
  throw new InputError(`${what} come to ${asked} poses, and a project holds at most ${allowed}.`);
}

export function checkSceneSize({ sequences, grasps, obstacles, frameRate }: Scene): void {
  requireAtMost(
    MAX_GRASP_POSES,
    sequences.map(({ frames }) => frames * grasps.length),
    'sequences: their frames, for each grasp,',
  );
  requireAtMost(
    MAX_OBSTACLE_POSES,
    obstacles.map(({ keys = [] }) =>
      Math.ceil(frameRate * Math.max(0, ...keys.map(({ time }) => time))),
    ),
    'obstacles: their frames, up to each one’s last key,',
  );
  requireAtMost(
    MAX_OBSTACLE_POSES,
    sequences.map(({ frames, obstacleMotions = [] }) => frames * obstacleMotions.length),
    'sequences: their frames, for each of their obstacleMotions,',
  );
}
