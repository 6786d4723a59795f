import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { usePlayback } from '../../playback/playback-store.ts';
import { useSelection } from '../../shell/selection-store.ts';

const FEWEST_FRAMES = 10;

/** The stretch of frames that the timeline shows, and whether playing goes round again. */
export const useTimeline = defineStore('timeline', () => {
  const [playback, selection] = [usePlayback(), useSelection()];
  const wanted = shallowRef({ first: 0, span: Infinity });
  const loops = ref(true);

  const whole = computed(() => Math.max(1, playback.lastFrame));
  const span = computed(() => Math.min(wanted.value.span, whole.value));
  const first = computed(() => Math.max(0, Math.min(wanted.value.first, whole.value - span.value)));

  /** From 0 at the left edge to 1 at the right. */
  const shareOf = (frame: number): number => (frame - first.value) / span.value;
  const frameAt = (share: number): number => first.value + share * span.value;

  /** Widens the stretch by a factor. The frame `about` stays where it is. */
  function zoom(factor: number, about: number = playback.frame): void {
    const next = Math.max(FEWEST_FRAMES, factor * span.value);
    wanted.value =
      next >= whole.value
        ? { first: 0, span: Infinity }
        : { first: about - shareOf(about) * next, span: next };
  }

  function pan(share: number): void {
    wanted.value = { ...wanted.value, first: frameAt(share) };
  }

  watch(
    () => selection.sequenceIndex,
    () => zoom(Infinity),
  );
  watch(
    () => [playback.frame, playback.isPlaying] as const,
    ([frame, isPlaying], [before, wasPlaying]) => {
      if (frame !== before && Math.abs(shareOf(frame) - 0.5) > 0.5) pan(shareOf(frame) - 0.1);
      if (loops.value || !isPlaying || selection.step !== 'motion') return;
      const { lastFrame, frameRate } = playback;
      if (!wasPlaying) {
        if (frame === lastFrame) playback.seek(0);
        return;
      }
      // A slow paint can skip the last frame.
      const hasWrapped = frame < before && before < lastFrame && before > lastFrame - frameRate;
      if (frame < lastFrame && !hasWrapped) return;
      playback.isPlaying = false;
      playback.seek(lastFrame);
    },
  );

  return { loops, first, span, shareOf, frameAt, zoom, pan };
});
