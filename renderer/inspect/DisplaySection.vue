<script setup lang="ts">
import { RotateCcw } from '@lucide/vue';
import { computed } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import AppButton from '../ui/AppButton.vue';
import ChoiceField from '../ui/ChoiceField.vue';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import { MEASURES, useColoring } from './coloring-store.ts';
import { useInspection } from './inspection-store.ts';

const LAYOUTS = [
  ['beside', 'Beside'],
  ['over', 'Over'],
] as const;

const [inspection, coloring] = [useInspection(), useColoring()];
const colorings = computed(() => [
  ['plain', 'Plain'] as const,
  ...coloring.offered.map((measure) => [measure, MEASURES[measure].short] as const),
]);
</script>

<template>
  <PanelSection title="Display" class="display">
    <template #actions>
      <CommandButton command="export.screenshot" look="icon" />
      <CommandButton command="export.video" look="icon" />
    </template>
    <ChoiceField
      v-if="inspection.showsPair"
      label="Layout"
      :value="inspection.layout"
      :options="LAYOUTS"
      @commit="inspection.layout = $event"
    />
    <ChoiceField
      label="Colour"
      :value="coloring.measure ?? 'plain'"
      :options="colorings"
      @commit="coloring.chosen = $event"
    />
    <div v-if="coloring.measure" class="row">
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
  </PanelSection>
</template>
