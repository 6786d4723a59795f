import { defineStore } from 'pinia';
import { computed } from 'vue';
import { type Start, startOnTrack } from '../../core/scene/starts/start.ts';
import { decodeTrack } from '../../core/service/api/binary.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useLoaded } from '../project/use-loaded.ts';
import { useSelection } from '../shell/selection-store.ts';
import { FrameCache } from './frame-cache.ts';

/** The selected sequence's motion and reference frames. */
export const useSequence = defineStore('sequence', () => {
  const [project, selection] = [useProject(), useSelection()];

  const key = computed(() => {
    const state = selection.sequenceState;
    return state && state.status !== 'invalid' ? `${state.inputHash} ${state.name}` : undefined;
  });
  const name = computed(() => selection.sequenceState?.name ?? '');

  const awaitsStart = computed(() => !!selection.sequenceState?.awaitsStart);
  const loadedTrack = useLoaded(
    // A motion that goes to the cloth changes when its start is known.
    () => key.value && `${key.value} ${awaitsStart.value}`,
    async () => decodeTrack(await service.get('track', { sequence: name.value })),
    true,
  );
  const track = computed(() =>
    loadedTrack.value?.graspCount === project.scene.grasps.length ? loadedTrack.value : undefined,
  );

  /** Frame 0, where that is simulated and is not the rest shape. */
  const startShape = useLoaded(
    () => {
      const hasStart = selection.sequence?.start ?? project.state?.scene.start === 'settled';
      return hasStart && !awaitsStart.value ? key.value : undefined;
    },
    async () => {
      const shape = new Float64Array(await service.get('startShape', { sequence: name.value }));
      return shape.length > 0 ? shape : undefined;
    },
  );
  /** For a sequence that starts from a frame of another, once that is known. */
  const ownStart = computed((): Start | undefined =>
    selection.sequence?.start && startShape.value && track.value
      ? startOnTrack(startShape.value, track.value)
      : undefined,
  );

  const isOutOfDate = computed(() => selection.sequenceState?.status === 'out-of-date');
  /** Frames that can be drawn on the present mesh. */
  const storedFrames = computed(() => {
    const state = selection.sequenceState;
    return key.value && state?.vertexCount === project.current.mesh.vertices ? state.framesDone : 0;
  });
  /** The outermost points of the stored frames, once they are all there. */
  const extent = useLoaded(
    () => (selection.sequenceState?.status === 'done' ? key.value : undefined),
    () => service.get('extent', { sequence: name.value }),
  );
  const vertexCount = computed(() => project.current.mesh.vertices);
  const cache = computed(() => {
    // Either change puts other frames under the same name.
    void [key.value, isOutOfDate.value];
    const sequence = name.value;
    return new FrameCache(
      vertexCount.value,
      async (first, count) =>
        new Float32Array(await service.get('frames', { sequence, first, count })),
    );
  });

  function referenceAt(frame: number): Promise<Float32Array | undefined> {
    return cache.value.frame(frame, storedFrames.value);
  }

  return {
    key,
    track,
    awaitsStart,
    startShape,
    ownStart,
    isOutOfDate,
    storedFrames,
    extent,
    referenceAt,
  };
});
