import { computed, onScopeDispose, watch } from 'vue';
import { type Box, boxAround, boxCorners, boxDiagonal, grownBox } from '../../core/linalg/box.ts';
import { extremePoints } from '../../core/linalg/extreme-points.ts';
import { along, byAxis, subtract, positionOf, type Point } from '../../core/linalg/vector3.ts';
import { graspCenter } from '../../core/scene/grasps/grasp-poses.ts';
import { POSE_SIZE } from '../../core/scene/pose.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import { type ShownObstacle, useObstacles } from './obstacles-store.ts';
import { useViewport } from './viewport-store.ts';

/** Of the cloth's diagonal. */
const GIZMO_ROOM = 0.25;

/** How far the cloth can hang below its grasps: the way from one to the furthest vertex. */
function hangingLength(positions: Float64Array, holds: readonly Point[]): number {
  let longest = 0;
  for (let vertex = 0; holds.length > 0 && vertex < positions.length / 3; vertex++) {
    const gaps = holds.map((hold) => Math.hypot(...subtract(positionOf(positions, vertex), hold)));
    longest = Math.max(longest, Math.min(...gaps));
  }
  return longest;
}

/** Tells "Frame selection" what is selected, for as long as the calling component lives. */
export function useSelectedPoints(points: () => readonly Point[]): void {
  const viewport = useViewport();
  viewport.selectedPoints = points;
  onScopeDispose(() => {
    if (viewport.selectedPoints === points) viewport.selectedPoints = undefined;
  });
}

interface SubjectOptions {
  /** Leave room for the selected motion, and for the cloth to hang. */
  readonly moving: boolean;
  /** Leave room above the grasps for a gizmo. */
  readonly hasGizmo?: () => boolean;
  /** How many cloths stand side by side, about the middle. */
  readonly copies?: () => number;
}

/** The top of the highest floor or table under the middle of a box. */
function supportUnder({ min, max }: Box, obstacles: readonly ShownObstacle[]): number {
  const isUnder = ({ obstacle, box }: ShownObstacle): boolean =>
    obstacle.shape.kind === 'floor' ||
    [0, 1].every(
      (axis) =>
        Math.abs(min[axis] + max[axis] - box.min[axis] - box.max[axis]) <
        box.max[axis] - box.min[axis],
    );
  const tops = obstacles
    .filter((one) => one.isScenery && isUnder(one))
    .map(({ box }) => box.max[2]);
  return Math.max(...tops.filter((top) => top <= max[2]));
}

/** Tells the viewport what room the cloth takes, with its motion and the obstacles of its own size. */
export function useSubject({ moving, hasGizmo, copies = () => 1 }: SubjectOptions): void {
  const [project, sequence, viewport] = [useProject(), useSequence(), useViewport()];
  const obstacles = useObstacles();

  function roomToMove(positions: Float64Array): Point[] {
    const [{ track, extent }, { grasps }] = [sequence, project];
    const start = extremePoints(sequence.startShape ?? positions);
    const size = boxDiagonal(project.current.mesh.bounds);
    const poses = extremePoints(track?.poses ?? [], POSE_SIZE);
    const paths = [
      ...poses,
      ...(hasGizmo?.() ? poses.map((at) => along(at, [0, 0, GIZMO_ROOM * size])) : []),
    ];
    const hanging = hangingLength(
      positions,
      grasps.map((grasp) => graspCenter(positions, grasp)),
    );
    const support = supportUnder(boxAround(start.flat()), obstacles.shown);
    const hems = poses.map(([x, y, z]): Point => [
      x,
      y,
      Math.min(z, Math.max(z - hanging, support)),
    ]);
    const expected = [...start, ...paths, ...hems];
    if (!extent?.length) return expected;
    // A cloth that falls for ever must not take the camera with it.
    const { min, max } = grownBox(boxAround(expected.flat()), size);
    const held = (point: Point): Point =>
      byAxis((axis) => Math.min(Math.max(point[axis], min[axis]), max[axis]));
    return [...extent.map(held), ...paths];
  }

  const room = computed(() => {
    if (!project.mesh) return undefined;
    const { positions } = project.mesh;
    const props = obstacles.shown.flatMap(({ box, isScenery }) =>
      isScenery ? [] : boxCorners(box),
    );
    return [...(moving ? roomToMove(positions) : boxCorners(boxAround(positions))), ...props];
  });

  // As text, so that the camera and the ground are left alone while the room stays the same.
  watch(
    [() => JSON.stringify(room.value), copies],
    ([, count]) => room.value && viewport.show(room.value, count),
    { immediate: true },
  );
  viewport.frameSubject();
}
