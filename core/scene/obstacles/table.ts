// An obstacle that follows a table of poses.
import { InputError } from '../../errors/input-error.ts';
import { composed, conjugate, slerp } from '../../linalg/quaternion.ts';
import { along, positionOf, subtract } from '../../linalg/vector3.ts';
import { toWorld } from '../axes.ts';
import { MAX_FRAMES } from '../fields.ts';
import type { SceneFiles } from '../files.ts';
import { columnWarnings, loadTable } from '../motions/file-table.ts';
import { orientationsInWorld } from '../motions/file-turns.ts';
import { intervalAround } from '../motions/interval.ts';
import { MAX_TRAVEL } from '../motions/path.ts';
import type { Scene, SequenceSpec } from '../schema.ts';
import type { Warn } from '../warnings.ts';
import type { Obstacle } from './obstacle.ts';
import { obstaclePoses } from './resolve.ts';
import { type ObstacleMotion, type ObstacleSpec, USUAL_POSITION_COLUMNS } from './specs.ts';

interface TableContext {
  /** Begins a message. */
  readonly place: string;
  readonly frameRate: number;
  readonly files: SceneFiles;
  /** No more poses than this are made. */
  readonly frames?: number;
  readonly warn?: Warn;
}

/** [frame, POSE_SIZE], from the table's first row to its last. */
export function tablePoses(
  spec: ObstacleSpec,
  motion: ObstacleMotion,
  { place, frameRate, files, frames = MAX_FRAMES, warn }: TableContext,
): number[] {
  const { time, position = USUAL_POSITION_COLUMNS, ...turn } = motion.columns ?? {};
  const columns = {
    obstacle: { position, ...turn, closed: null },
    ...(time !== undefined && { time }),
  };
  const table = loadTable({ ...motion, columns }, { place, files, graspNames: ['obstacle'] });
  for (const warning of [...table.warnings, ...columnWarnings(table, 'an obstacle')])
    warn?.(warning);

  const rest = obstaclePoses({ ...spec, keys: undefined }, frameRate, place);
  const points = table.values.map((row) => toWorld(positionOf(row, 0), motion));
  const lost = points.findIndex((point) => Math.hypot(...subtract(point, points[0])) > MAX_TRAVEL);
  if (lost >= 0) {
    throw new InputError(
      `${motion.path}: line ${table.lines[lost]}: the obstacle is over ${MAX_TRAVEL} m from its start.`,
    );
  }
  const shift = subtract(motion.relative ? positionOf(rest, 0) : points[0], points[0]);
  const turns = orientationsInWorld(table, table.grasps[0], motion.up, warn);
  const baseTurn =
    turns && motion.relative ? composed(rest.slice(3), conjugate(turns[0])) : rest.slice(3);

  const length = Math.min(frames, 1 + Math.ceil(frameRate * table.times[table.times.length - 1]));
  return Array.from({ length }, (_, frame) => {
    const { before, after, share } = intervalAround(table.times, frame / frameRate);
    const point = along(points[before], subtract(points[after], points[before]), share);
    return [
      ...along(point, shift),
      ...(turns ? composed(baseTurn, slerp(turns[before], turns[after], share)) : baseTurn),
    ];
  }).flat();
}

/** The scene's `obstacles` as they move in this sequence. Undefined where it moves none itself. */
export function sequenceObstacles(
  { name, frames, obstacleMotions = [] }: SequenceSpec,
  scene: Scene,
  obstacles: readonly Obstacle[],
  files: SceneFiles,
  warn?: Warn,
): Obstacle[] | undefined {
  if (obstacleMotions.length === 0) return undefined;
  const moved = [...obstacles];
  for (const [at, { obstacle: index, motion }] of obstacleMotions.entries()) {
    const place = `sequence "${name}": obstacleMotions[${at}]`;
    if (index >= obstacles.length) {
      throw new InputError(`${place}.obstacle: there is no obstacle ${index}. They count from 0.`);
    }
    if (moved[index] !== obstacles[index])
      throw new InputError(`${place}.obstacle: obstacle ${index} already has a motion.`);
    const context = { place: `${place}.motion`, frameRate: scene.frameRate, files, frames, warn };
    const poses = tablePoses(scene.obstacles[index], motion, context);
    moved[index] = { ...obstacles[index], poses };
  }
  return moved;
}
