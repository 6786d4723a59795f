<script setup lang="ts">
import { computed } from 'vue';
import { rmsMillimetres, sumOfSquaredErrors } from '../../core/metrics/rms.ts';
import { formatNumber } from '../ui/format.ts';
import ViewportCaption from '../viewport/ViewportCaption.vue';
import type { Positions } from '../coloring/vertex-measures.ts';

const props = defineProps<{
  reference?: Positions;
  learned: Positions;
  referenceLabel: string;
  learnedLabel: string;
  /** Completes "RMS error at …". */
  moment: string;
  /** The cloths wear a colour map, so swatches would not tell them apart. */
  colored?: boolean;
}>();

const error = computed(() => {
  const { learned, reference } = props;
  return reference && rmsMillimetres(sumOfSquaredErrors(learned, reference), learned.length);
});
</script>

<template>
  <ViewportCaption class="pair-caption">
    <span class="row">
      <span v-if="!colored" class="swatch" style="background: var(--reference)" />
      {{ referenceLabel }}
    </span>
    <span class="row">
      <span v-if="!colored" class="swatch" style="background: var(--learned)" />
      {{ learnedLabel }}
    </span>
    <span v-if="error !== undefined" class="muted figures">
      RMS error at {{ moment }}: {{ formatNumber(error) }} mm
    </span>
  </ViewportCaption>
</template>

<style scoped>
.pair-caption {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 14px;
}
</style>
