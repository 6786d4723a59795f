import { computed, type ComputedRef, onScopeDispose, watch } from 'vue';
import { type Box, boxAround, boxSides } from '../../core/linalg/box.ts';
import { along, subtract, positionOf, type Point } from '../../core/linalg/vector3.ts';
import { graspCenter } from '../../core/scene/grasps/grasp-poses.ts';
import { POSE_SIZE } from '../../core/scene/pose.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import { useObstacles } from './obstacles-store.ts';
import { useViewport } from './viewport-store.ts';

/** Radians. A wider lens would see each copy from another side, and make equal shapes differ. */
const COMPARING_FIELD_OF_VIEW = 0.06;

const corners = ({ min, max }: Box): number[] => [...min, ...max];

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
  /** How many cloths stand side by side, about the middle. */
  readonly copies?: () => number;
}

/** Tells the viewport what room the scene takes. Returns the metres between copies. */
export function useSubject({ moving, copies = () => 1 }: SubjectOptions): ComputedRef<number> {
  const [project, sequence, viewport] = [useProject(), useSequence(), useViewport()];

  const { cornersOf } = useObstacles();

  const room = computed(() => {
    if (!project.mesh) return undefined;
    const { positions } = project.mesh;
    const [{ grasps }, { obstacles }] = [project, project.scene];
    const points = [
      ...corners(boxAround(positions)),
      ...obstacles.flatMap((_, at) => cornersOf(at)),
    ];
    if (moving && sequence.track && grasps.length > 0) {
      const paths = boxAround(sequence.track.poses, POSE_SIZE);
      const holds = grasps.map((grasp) => graspCenter(positions, grasp));
      // Cloth that is let go of lands on the obstacles, which are in the room already.
      const hanging =
        sequence.track.closed && obstacles.length > 0 ? 0 : hangingLength(positions, holds);
      const lowest = along(paths.min, [0, 0, -hanging]);
      points.push(...corners(paths), ...lowest);
    }
    return boxAround(points);
  });
  const spacing = computed(() => {
    const [width, depth, height] = room.value ? boxSides(room.value) : [0, 0, 0];
    return width + 0.2 * Math.max(width, depth, height);
  });

  watch(
    [room, copies],
    ([box, count]) => {
      if (!box) return;
      const margin: Point = [((count - 1) * spacing.value) / 2, 0, 0];
      const widened = { min: subtract(box.min, margin), max: along(box.max, margin) };
      viewport.show(widened, count > 1 ? COMPARING_FIELD_OF_VIEW : undefined);
    },
    { immediate: true },
  );
  viewport.frameSubject();
  return spacing;
}
