import type { ShallowRef } from 'vue';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';

/** The poses of obstacles that follow tables, by their indices. Only the service has the files. */
export function useTablePoses(
  wanted: () => { indices: readonly number[]; sequence?: SequenceSpec },
): ShallowRef<ReadonlyMap<number, number[]> | undefined> {
  const project = useProject();
  return useLoaded(
    () => {
      if (!project.state || wanted().indices.length === 0) return undefined;
      const [{ path, scene }, { sequence }] = [project.state, wanted()];
      const own = sequence && [sequence.frames, sequence.obstacleMotions];
      return JSON.stringify([path, scene.obstacles, scene.frameRate, own]);
    },
    async () => {
      const { indices, sequence } = wanted();
      const loaded = indices.map(async (index): Promise<[number, number[]]> => {
        const bytes = await service.get('obstaclePoses', { index, sequence: sequence?.name });
        return [index, [...new Float64Array(bytes)]];
      });
      return new Map(await Promise.all(loaded));
    },
  );
}
