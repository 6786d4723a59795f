import { defineStore } from 'pinia';
import { computed, nextTick } from 'vue';
import type { Problem } from '../../core/health/problem.ts';
import { boxDiagonal } from '../../core/linalg/box.ts';
import { along } from '../../core/linalg/vector3.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { useViewport } from '../viewport/viewport-store.ts';

/** Of the cloth's size: how much is in view on each side of a problem. */
const SURROUNDINGS = 0.25;

/** The problems that the checks found in the frames, and the way to them. */
export const useHealth = defineStore('health', () => {
  const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
  const viewport = useViewport();

  const ofSelected = computed(() => selection.sequenceState?.health ?? { problems: [], notes: [] });
  /** Those of the frame that is showing. */
  const places = computed(() =>
    [...ofSelected.value.problems, ...ofSelected.value.notes]
      .filter(({ frame }) => frame === playback.frame)
      .map(({ place }) => place),
  );

  async function show({ sequence, frame, place }: Problem): Promise<void> {
    selection.step = 'motion';
    playback.showSequence(project.scene.sequences.findIndex(({ name }) => name === sequence));
    playback.isPlaying = false;
    playback.seek(frame);
    // A step that opens frames its whole scene first.
    await nextTick();
    const reach = SURROUNDINGS * boxDiagonal(project.current.mesh.bounds);
    viewport.framePoints([-reach, reach].map((amount) => along(place, [1, 1, 1], amount)));
  }

  return { ofSelected, places, show };
});
