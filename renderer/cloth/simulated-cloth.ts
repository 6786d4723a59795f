import { computed, type ComputedRef } from 'vue';
import { type ClothSettings, clothSettings } from '../../core/scene/cloth-settings.ts';
import type { Cloth } from '../../core/scene/cloth.ts';
import { useTrack } from '../motion/track-store.ts';
import { useProject } from '../project/project-store.ts';
import { useObstacles } from '../viewport/obstacles-store.ts';
import { useGrain } from './grain-store.ts';

/** The cloth that a job would simulate, once it has loaded. An edit to a motion leaves it as it is. */
export function useCloth(): ComputedRef<Cloth | undefined> {
  const [project, shown, obstacles, grain] = [useProject(), useTrack(), useObstacles(), useGrain()];
  const settings = computed(() => JSON.stringify(clothSettings(project.scene)));
  return computed(() => {
    if (!shown.cloth || (grain.isNeeded && !grain.warp)) return undefined;
    return {
      ...shown.cloth,
      ...(JSON.parse(settings.value) as ClothSettings),
      warp: grain.warp,
      obstacles: obstacles.ofSequence,
    };
  });
}
