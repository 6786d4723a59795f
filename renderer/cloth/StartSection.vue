<script setup lang="ts">
import { useProject } from '../project/project-store.ts';
import PanelSection from '../ui/PanelSection.vue';
import SelectField from '../ui/SelectField.vue';

const project = useProject();

const STARTS = [
  ['settled', 'The settled cloth'],
  ['rest', 'The rest shape'],
] as const;

function choose(start: (typeof STARTS)[number][0]): void {
  void project.edit({ label: 'change start', apply: (scene) => ({ ...scene, start }) });
}
</script>

<template>
  <PanelSection title="Start">
    <SelectField
      label="Begin with"
      hint="The settled cloth has come to rest under gravity, with its grasps holding it"
      :value="project.scene.start ?? 'rest'"
      :options="STARTS"
      @commit="choose"
    />
  </PanelSection>
</template>
