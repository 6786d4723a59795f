import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { resolveMaterial } from '../../core/materials/specs.ts';
import { ClothEnergy } from '../../core/physics/cloth-energy.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { mapToColors } from '../ui/color-map.ts';
import { useObstacles } from '../viewport/obstacles-store.ts';
import { type Mode, useInspection } from './inspection-store.ts';
import {
  bulkOf,
  leftoverForces,
  type Positions,
  roundUp,
  strainGauge,
  vertexErrors,
} from './vertex-measures.ts';

export const MEASURES = {
  error: { short: 'Error', title: 'Distance from the reference', unit: 'mm' },
  strain: { short: 'Strain', title: 'Strain', unit: '%' },
  force: { short: 'Force', title: 'Leftover force', unit: 'N' },
} as const;
export type Measure = keyof typeof MEASURES;

/** Only a sequence has a reference, and a pose or a point of the map has no frames before it. */
const MEASURES_OF: Record<Mode, readonly Measure[]> = {
  compare: ['error', 'strain', 'force'],
  live: ['strain', 'force'],
  pose: ['strain'],
  map: ['error', 'strain'],
};
/** The scale follows the mean of about this many frames, so that it does not flicker. */
const FRAMES_AVERAGED = 600;
const SCALE_SLACK = 0.35;

/** What the cloth is coloured by, and on which scale. */
export const useColoring = defineStore('coloring', () => {
  const [project, selection, inspection] = [useProject(), useSelection(), useInspection()];
  const obstacles = useObstacles();
  const chosen = ref<Measure | 'plain'>('plain');
  const typedTop = ref<number>();
  const fittedTop = ref(1);
  let seen = { frames: 0, mean: 0 };

  const offered = computed(() => {
    const knowsMaterial = project.state?.trainsWithPhysics;
    return MEASURES_OF[inspection.activeMode].filter((each) => each !== 'force' || knowsMaterial);
  });
  const measure = computed(() =>
    selection.step === 'inspect' ? offered.value.find((each) => each === chosen.value) : undefined,
  );
  const top = computed(() => typedTop.value ?? fittedTop.value);

  const gauge = computed(() => project.mesh && strainGauge(project.mesh));
  const energy = computed(() => {
    const { mesh, grasps, scene } = project;
    const material = resolveMaterial(scene.material);
    return mesh && new ClothEnergy({ ...scene, mesh, grasps, material, obstacles: obstacles.all });
  });

  /** @param frames The latest last. The leftover force needs three. */
  function valuesOf(frames: readonly Positions[], reference?: Positions): Float32Array | undefined {
    const positions = frames.at(-1);
    if (!positions || positions.length !== project.mesh?.positions.length) return undefined;
    if (measure.value === 'error') return reference && vertexErrors(positions, reference);
    if (measure.value === 'strain') return gauge.value?.(positions);
    return measure.value && energy.value && leftoverForces(energy.value, frames);
  }

  /** Lets the scale take a frame's values into account. */
  function fitTo(values: Float32Array | undefined): void {
    const bulk = values ? bulkOf(values) : 0;
    // The rest shape has nothing to show but rounding.
    if (!(bulk > 1e-3 && Number.isFinite(bulk))) return;
    seen.frames = Math.min(seen.frames + 1, FRAMES_AVERAGED);
    seen.mean += (bulk - seen.mean) / seen.frames;
    const isOff = Math.abs(seen.mean / fittedTop.value - 1) > SCALE_SLACK;
    if (isOff || seen.frames === 1) fittedTop.value = roundUp(seen.mean);
  }

  function colorsOf(values: Float32Array | undefined): Float32Array | undefined {
    return values && mapToColors(values, top.value);
  }

  watch(
    [measure, () => inspection.activeMode, () => project.state?.path],
    () => {
      seen = { frames: 0, mean: 0 };
      typedTop.value = undefined;
    },
    { flush: 'sync' },
  );

  return { chosen, offered, measure, top, typedTop, valuesOf, fitTo, colorsOf };
});
