<script setup lang="ts">
import { computed } from 'vue';
import { useTrack } from '../track-store.ts';
import { useTimeline } from './timeline-store.ts';

const props = defineProps<{ grasp: number }>();
const [shown, timeline] = [useTrack(), useTimeline()];

/** The runs of frames in which the grasp does not hold the cloth. */
const spans = computed(() => {
  const { closed, graspCount = 0, frameCount = 0 } = shown.track ?? {};
  const found: { first: number; last: number }[] = [];
  for (let frame = 0; closed && props.grasp < graspCount && frame < frameCount; frame++) {
    if (closed[frame * graspCount + props.grasp]) continue;
    const latest = found.at(-1);
    if (latest?.last === frame - 1) latest.last = frame;
    else found.push({ first: frame, last: frame });
  }
  return found;
});

const percent = (share: number): string => `${100 * Math.max(0, Math.min(1, share))}%`;
</script>

<template>
  <span
    v-for="{ first, last } in spans"
    :key="first"
    class="open"
    role="img"
    :aria-label="`Open from frame ${first} to ${last}`"
    :style="{
      left: percent(timeline.shareOf(first)),
      right: percent(1 - timeline.shareOf(last + 1)),
    }"
  />
</template>

<style scoped>
.open {
  position: absolute;
  inset-block: 0;
  background: repeating-linear-gradient(
    135deg,
    transparent 0 5px,
    color-mix(in srgb, var(--grasp) 45%, transparent) 5px 7px
  );
  pointer-events: none;
}
</style>
