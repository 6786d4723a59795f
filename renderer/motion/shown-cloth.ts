import { computed, type ComputedRef } from 'vue';
import type { GraspTrack } from '../../core/scene/grasps/grasp-poses.ts';
import type { Positions } from '../coloring/vertex-measures.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useLatest } from '../playback/use-latest.ts';
import { useProject } from '../project/project-store.ts';
import { usePreview } from './preview/preview-store.ts';
import { useTrack } from './track-store.ts';

export interface ShownCloth {
  readonly origin: 'simulated' | 'out-of-date' | 'preview' | 'start';
  readonly positions?: Positions;
  /** The frame and the motion that the shape belongs to. The grasps and obstacles are drawn by them. */
  readonly frame: number;
  readonly track?: GraspTrack;
}

/** The best shape that Motion has for a frame, which may be that of an earlier one. */
export function useShownCloth(wanted: () => number): ComputedRef<ShownCloth> {
  const [project, sequence, preview, edited] = [
    useProject(),
    useSequence(),
    usePreview(),
    useTrack(),
  ];
  const stored = useLatest(
    () => [sequence.key, sequence.storedFrames, wanted()],
    async () => {
      const frame = wanted();
      const positions = await sequence.referenceAt(frame);
      return positions && { positions, frame };
    },
  );
  return computed(() => {
    const [{ track }, frame] = [edited, wanted()];
    if (stored.value && !sequence.isOutOfDate && !preview.isEdited)
      return { origin: 'simulated', ...stored.value, track };
    const previewed = preview.nearest(frame);
    if (previewed) return { origin: 'preview', ...previewed };
    const start = sequence.startShape ?? project.mesh?.positions;
    // Its first frame is the start, so a preview that has not begun is only as far as that.
    if (preview.isWanted) return { origin: 'preview', positions: start, frame: 0, track };
    if (stored.value) return { origin: 'out-of-date', ...stored.value, track };
    return { origin: 'start', positions: start, frame, track };
  });
}
