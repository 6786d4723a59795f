<script setup lang="ts">
import ColoringFields from '../coloring/ColoringFields.vue';
import CommandButton from '../commands/CommandButton.vue';
import ChoiceField from '../ui/ChoiceField.vue';
import PanelSection from '../ui/PanelSection.vue';
import { useInspection } from './inspection-store.ts';

const LAYOUTS = [
  ['beside', 'Beside'],
  ['over', 'Over'],
] as const;

const inspection = useInspection();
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
    <ColoringFields />
  </PanelSection>
</template>
