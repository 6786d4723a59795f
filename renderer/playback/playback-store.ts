import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { onServiceEvent } from '../project/events.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { useEachFrame } from '../ui/use-each-frame.ts';

const READOUTS_A_SECOND = 10;

/** The playhead of the selected sequence, which every step shares. */
export const usePlayback = defineStore('playback', () => {
  const [project, selection] = [useProject(), useSelection()];
  const position = ref(0);
  const isPlaying = ref(false);
  /** The playhead follows frames as they are simulated, until the user takes it. */
  let followsSimulation = false;

  const frameRate = computed(() => project.scene.frameRate);
  const lastFrame = computed(() => (selection.sequence?.frames ?? 1) - 1);
  const frame = computed(() => Math.min(Math.floor(position.value), lastFrame.value));
  /** For figures. Nobody can read them at every frame, and rewriting them is slow. */
  const readoutFrame = computed(() => {
    const stride = isPlaying.value ? Math.ceil(frameRate.value / READOUTS_A_SECOND) : 1;
    return frame.value - (frame.value % stride);
  });

  function seek(to: number): void {
    followsSimulation = false;
    position.value = Math.max(0, Math.min(lastFrame.value, Math.round(to)));
  }

  function showSequence(index: number): void {
    selection.selectSequence(index);
    seek(0);
  }

  function followSimulation(): void {
    isPlaying.value = false;
    followsSimulation = true;
  }

  useEachFrame(
    () => isPlaying.value,
    (seconds) => {
      followsSimulation = false;
      position.value = (position.value + seconds * frameRate.value) % (lastFrame.value + 1);
    },
  );

  watch([() => selection.step, () => project.state?.path], () => (isPlaying.value = false), {
    flush: 'sync',
  });
  watch(
    () => project.state?.path,
    () => seek(0),
  );

  onServiceEvent('frames', ({ sequence, framesDone }) => {
    const index = project.scene.sequences.findIndex(({ name }) => name === sequence);
    if (!followsSimulation || selection.step !== 'motion' || index < 0) return;
    selection.selectSequence(index);
    position.value = Math.max(0, framesDone - 1);
  });

  return {
    frame,
    readoutFrame,
    lastFrame,
    frameRate,
    isPlaying,
    seek,
    showSequence,
    followSimulation,
  };
});
