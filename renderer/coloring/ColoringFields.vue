<script setup lang="ts">
import { RotateCcw } from '@lucide/vue';
import { computed } from 'vue';
import AppButton from '../ui/AppButton.vue';
import ChoiceField from '../ui/ChoiceField.vue';
import NumberField from '../ui/NumberField.vue';
import { MEASURES, useColoring } from './coloring-store.ts';

const coloring = useColoring();
const colorings = computed(() => [
  ['plain', 'Fabric'] as const,
  ...coloring.offered.map((measure) => [measure, MEASURES[measure].short] as const),
]);
</script>

<template>
  <ChoiceField
    label="Colour"
    :value="coloring.measure ?? 'plain'"
    :options="colorings"
    @commit="coloring.chosen = $event"
  />
  <div v-if="coloring.measure && coloring.measure !== 'contact'" class="row">
    <NumberField
      class="grow"
      label="Scale top"
      hint="It fits the frames shown, until you type one"
      :value="coloring.top"
      :unit="MEASURES[coloring.measure].unit"
      :limits="{ above: 0 }"
      @commit="coloring.typedTop = $event"
    />
    <AppButton
      v-if="coloring.typedTop !== undefined"
      label="Fit the scale"
      :icon="RotateCcw"
      look="icon"
      @click="coloring.typedTop = undefined"
    />
  </div>
</template>
