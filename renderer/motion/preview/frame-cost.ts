import { type Ref, ref, watchEffect } from 'vue';
import type { SequenceSpec } from '../../../core/scene/schema.ts';
import { useCloth } from '../../cloth/simulated-cloth.ts';
import { useTrack } from '../track-store.ts';
import { sketchVariation } from '../variation-sketch.ts';
import { SimulatorThread, thinnedTrack } from './simulator-thread.ts';

const MOST_FRAMES = 300;
const MOST_MS = 2500;
/** Until then the estimate would mostly measure the engine's warming up. */
const LEAST_MS = 400;

/** Seconds to solve a frame of a variation of the selected motion, timed at full accuracy. */
export function useFrameCost(variation: SequenceSpec): Ref<number | undefined> {
  const [cloth, shown] = [useCloth(), useTrack()];
  const seconds = ref<number>();
  watchEffect((onCleanup) => {
    if (!cloth.value || !shown.track) return;
    const thread = new SimulatorThread(cloth.value);
    const track = thinnedTrack(
      sketchVariation(variation, shown.track, cloth.value),
      1,
      MOST_FRAMES,
    );
    let spentMs = 0;
    thread.run(track, ({ first, shapes, solveMs, hasDiverged }) => {
      const frames = first + shapes.length;
      spentMs += solveMs;
      const isOver = hasDiverged || frames === track.frameCount || spentMs > MOST_MS;
      if (isOver || spentMs > LEAST_MS) seconds.value = spentMs / 1000 / Math.max(1, frames - 1);
      if (isOver) thread.dispose();
    });
    onCleanup(() => thread.dispose());
  });
  return seconds;
}
