import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { positionOf, type Point } from '../../../core/linalg/vector3.ts';
import type { InverseKinematics, LearnedCloth, Pose } from '../../../core/runtime/index.ts';
import { describeError } from '../../shell/notices-store.ts';
import { useEachFrame } from '../../ui/use-each-frame.ts';
import { useInspection } from '../inspection-store.ts';
import { useModel } from '../model-store.ts';

export interface Hold {
  /** Of the loaded mesh. */
  readonly vertex: number;
  readonly at: Point;
}

/** The search goes on between paints, about this long each time. */
const SLICE_MS = 14;
const LEAST_ITERATIONS = 4;
const MOST_ITERATIONS = 50;
/** The search ends when a slice gains less than this share of the energy, or after so many. */
const LEAST_GAIN = 1e-4;
const MOST_SLICES = 60;

/** Each grasp's first and last vertex, which keep a wide grasp from swivelling. */
function holdsAtGrasps({ grasps, mesh }: LearnedCloth): Hold[] {
  const ends = grasps.flatMap(({ vertices }) => [vertices[0], vertices[vertices.length - 1]]);
  return [...new Set(ends)].map((vertex) => ({ vertex, at: positionOf(mesh.positions, vertex) }));
}

/** The vertices that the user holds, and the still shape that the model finds for them. */
export const usePose = defineStore('pose', () => {
  const [inspection, model] = [useInspection(), useModel()];
  const holds = shallowRef<readonly Hold[]>([]);
  const selected = ref<number>();
  const gravity = ref(true);
  const pose = shallowRef<Pose>();
  const problem = ref<string>();
  const slicesLeft = ref(0);
  let solver: InverseKinematics | undefined;
  let iterations = LEAST_ITERATIONS;

  function reset(): void {
    holds.value = model.cloth ? holdsAtGrasps(model.cloth) : [];
    pose.value = selected.value = undefined;
  }

  function hold(vertex: number): void {
    selected.value = vertex;
    if (!pose.value || holds.value.some((each) => each.vertex === vertex)) return;
    holds.value = [...holds.value, { vertex, at: positionOf(pose.value.positions, vertex) }];
  }

  function move(vertex: number, at: Point): void {
    holds.value = holds.value.map((each) => (each.vertex === vertex ? { vertex, at } : each));
  }

  function release(): void {
    holds.value = holds.value.filter(({ vertex }) => vertex !== selected.value);
    selected.value = undefined;
  }

  function solveSlice(cloth: LearnedCloth): Pose {
    const vertices = holds.value.map(({ vertex }) => vertex);
    solver ??= cloth.inverseKinematics(vertices, { gravity: gravity.value });
    const targets = holds.value.flatMap(({ at }) => at);
    const started = performance.now();
    const found = solver.solve(targets, { start: pose.value?.latent, iterations });
    const fitting = Math.round((SLICE_MS * found.iterations) / (performance.now() - started + 0.1));
    iterations = Math.max(LEAST_ITERATIONS, Math.min(MOST_ITERATIONS, fitting));
    return found;
  }

  useEachFrame(
    () => slicesLeft.value > 0 && inspection.activeMode === 'pose',
    () => {
      try {
        const found = (pose.value = model.cloth && solveSlice(model.cloth));
        const gains =
          found && found.startEnergy - found.energy > LEAST_GAIN * Math.abs(found.energy);
        slicesLeft.value = gains ? slicesLeft.value - 1 : 0;
        problem.value = undefined;
      } catch (error) {
        problem.value = describeError(error);
        slicesLeft.value = 0;
      }
    },
  );

  watch(() => model.cloth, reset, { immediate: true });
  watch(
    [() => model.cloth, () => holds.value.map(({ vertex }) => vertex).join(), gravity],
    () => (solver = undefined),
  );
  watch([holds, gravity], () => (slicesLeft.value = MOST_SLICES), { immediate: true });

  return {
    holds,
    selected,
    gravity,
    pose,
    problem,
    isSolving: computed(() => slicesLeft.value > 0),
    reset,
    hold,
    move,
    release,
  };
});
