<script setup lang="ts">
import { computed } from 'vue';
import { variedManoeuvre } from '../../core/scene/motions/manoeuvres.ts';
import { RADIANS_PER_DEGREE } from '../../core/scene/motions/path.ts';
import { motionContext } from '../../core/scene/motions/sample.ts';
import type { Manoeuvre } from '../../core/scene/motions/specs.ts';
import type { MotionOf } from '../../core/scene/schema.ts';
import { useSelection } from '../shell/selection-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import { formatNumber } from '../ui/format.ts';
import { useTrack } from './track-store.ts';

const props = defineProps<{ motion: MotionOf<Manoeuvre> }>();
const [selection, shown] = [useSelection(), useTrack()];

const values = computed(() => {
  if (!shown.cloth) return {};
  const poses = selection.sequence?.start && shown.posesOf(0);
  const context = motionContext({ name: '', frames: 1 }, shown.cloth, undefined, { poses });
  const { duration, distance, height, heading } = variedManoeuvre(props.motion, context);
  return {
    Duration: `${formatNumber(duration)} s`,
    Distance: `${formatNumber(distance)} m`,
    Height: `${formatNumber(height)} m`,
    Heading: `${formatNumber(heading / RADIANS_PER_DEGREE)}°`,
  };
});
</script>

<template>
  <div class="varied figures" role="group" aria-label="As simulated">
    <p>As simulated, with seed {{ motion.seed }}</p>
    <FieldRow v-for="(text, label) in values" :key="label" :label>{{ text }}</FieldRow>
  </div>
</template>

<style scoped>
.varied {
  --label-width: 80px;
  display: grid;
  gap: 2px;
  padding: 6px 8px;
  border-radius: var(--radius);
  background: var(--field);
}
</style>
