import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { ClothEnergy, framesMinimiseEnergy } from '../../core/physics/cloth-energy.ts';
import { clothSettings } from '../../core/scene/cloth-settings.ts';
import { DEFAULT_THICKNESS } from '../../core/scene/cloth.ts';
import { type Closed, perGrip } from '../../core/scene/grasps/grips.ts';
import { useCloth } from '../cloth/simulated-cloth.ts';
import { type Mode, useInspection } from '../inspect/inspection-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { COLOR_MAP, colorLevels } from '../ui/color-map.ts';
import { useObstacles } from '../viewport/obstacles-store.ts';
import { gapGauge, WIDEST_GAP } from './contact-gaps.ts';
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
  contact: { short: 'Contact', title: 'Gap to an obstacle or a layer', unit: 'mm' },
  force: { short: 'Force', title: 'Leftover force', unit: 'N' },
  excessForce: { short: 'Force', title: "Force beyond the reference's", unit: 'N' },
} as const;
export type Measure = keyof typeof MEASURES;

/** These need a frame and the two before it. */
export function isForce(measure?: Measure): boolean {
  return measure === 'force' || measure === 'excessForce';
}

/** Only a sequence has a reference, and a pose or a point of the map has no frames before it. */
const MEASURES_OF: Record<Mode | 'motion', readonly Measure[]> = {
  motion: ['strain', 'contact'],
  compare: ['error', 'strain', 'force', 'excessForce'],
  live: ['strain', 'force'],
  pose: ['strain'],
  plan: ['strain'],
  map: ['error', 'strain'],
};
/** The scale follows the mean of about this many frames, so that it does not flicker. */
const FRAMES_AVERAGED = 600;
const SCALE_SLACK = 0.35;

/** What the cloth is coloured by, and on which scale. */
export const useColoring = defineStore('coloring', () => {
  const [project, selection, inspection] = [useProject(), useSelection(), useInspection()];
  const [cloth, obstacles] = [useCloth(), useObstacles()];
  const chosen = ref<Measure | 'plain'>('plain');
  const typedTop = ref<number>();
  const fittedTop = ref(1);
  let seen = { frames: 0, mean: 0 };

  const place = computed(() =>
    selection.step === 'inspect'
      ? inspection.activeMode
      : selection.step === 'motion'
        ? 'motion'
        : undefined,
  );
  const offered = computed(() => {
    if (!place.value) return [];
    const knowsMaterial = project.state?.trainsWithPhysics;
    // Where L_phys leaves a force on the reference too, only the difference is an error, as in M_phys.
    const force =
      knowsMaterial &&
      (framesMinimiseEnergy(clothSettings(project.scene), project.scene.obstacles)
        ? 'force'
        : 'excessForce');
    return MEASURES_OF[place.value].filter((each) => !isForce(each) || each === force);
  });
  const measure = computed(() => offered.value.find((each) => each === chosen.value));
  /** Touching is what should stand out, so its scale runs the other way. */
  const isReversed = computed(() => measure.value === 'contact');
  const top = computed(() => (isReversed.value ? WIDEST_GAP : (typedTop.value ?? fittedTop.value)));
  /** From the start of the scale to its top. */
  const colors = computed(() => (isReversed.value ? COLOR_MAP.toReversed() : COLOR_MAP));

  const gauge = computed(() => project.mesh && strainGauge(project.mesh));
  const gaps = computed(
    () => project.mesh && gapGauge(project.mesh, project.scene.thickness ?? DEFAULT_THICKNESS),
  );
  const energyFor = computed(() => {
    const whole = cloth.value;
    return whole && perGrip(whole.grasps, (grasps) => new ClothEnergy({ ...whole, grasps }));
  });

  /** Each list has its latest frame last. A force needs three, and to know which frame that is. */
  function valuesOf(
    frames: readonly Positions[],
    references?: readonly Positions[],
    { frame = 0, closed }: { frame?: number; closed?: Closed } = {},
  ): Float32Array | undefined {
    const [positions, reference] = [frames.at(-1), references?.at(-1)];
    if (!positions || positions.length !== project.mesh?.positions.length) return undefined;
    if (measure.value === 'error') return reference && vertexErrors(positions, reference);
    if (measure.value === 'strain') return gauge.value?.(positions);
    if (measure.value === 'contact') return gaps.value?.(positions, obstacles.ofSequence, frame);
    if (!measure.value || !energyFor.value) return undefined;
    const energy = energyFor.value(closed);
    energy.setFrame(frame);
    if (measure.value === 'force') return leftoverForces(energy, frames);
    return references && leftoverForces(energy, frames, references);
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

  /** The values' places on the colour map, from 0 to 1. */
  function levelsOf(values: Float32Array | undefined): Float32Array | undefined {
    return values && colorLevels(values, top.value, isReversed.value);
  }

  watch(
    [measure, place, () => project.state?.path],
    () => {
      seen = { frames: 0, mean: 0 };
      typedTop.value = undefined;
    },
    { flush: 'sync' },
  );

  return { chosen, offered, measure, top, colors, typedTop, valuesOf, fitTo, levelsOf };
});
