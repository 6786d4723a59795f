<script setup lang="ts">
import { computed } from 'vue';
import type { RunState } from '../../core/service/api/types.ts';
import CommandButton from '../commands/CommandButton.vue';
import { useProject } from '../project/project-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import PanelSection from '../ui/PanelSection.vue';
import { describeChange, twinsOf, usesPhysics } from './twin.ts';

const EFFECTS = [
  ['Embedding error', 'embedding', 'rms'],
  ['Embedding physics', 'embedding', 'phys'],
  ['Rollout error', 'longRollout', 'rms'],
  ['Rollout physics', 'longRollout', 'phys'],
] as const;

const props = defineProps<{ run: RunState }>();
const project = useProject();
const twins = computed(() => twinsOf(props.run, project.current.runs));

const effects = computed(() => {
  const [physical, other] = [twins.value?.physical, twins.value?.plain].map((run) =>
    run?.outOfDate || run?.model?.evaluationOutOfDate ? undefined : run?.model?.evaluation,
  );
  return EFFECTS.flatMap(([label, part, metric]) => {
    const [value, baseline] = [physical?.[part][metric], other?.[part][metric]];
    return value && baseline ? [{ label, change: describeChange(value, baseline) }] : [];
  });
});
</script>

<template>
  <PanelSection
    v-if="twins || usesPhysics(run.settings)"
    title="What the physics loss buys"
    class="twin"
  >
    <template v-if="twins && effects.length > 0">
      <p class="muted">{{ twins.physical.name }}, against {{ twins.plain.name }}:</p>
      <FieldRow v-for="{ label, change } in effects" :key="label" :label>{{ change }}</FieldRow>
    </template>
    <p v-else-if="twins" class="muted">
      This shows once {{ twins.physical.name }} and {{ twins.plain.name }} are both scored and up to
      date.
    </p>
    <CommandButton v-else command="run.twin" />
  </PanelSection>
</template>

<style scoped>
.twin {
  --label-width: 130px;
}
p {
  overflow-wrap: anywhere;
}
</style>
