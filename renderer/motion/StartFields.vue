<script setup lang="ts">
import { computed } from 'vue';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { sourceFinder } from '../../core/scene/starts/specs.ts';
import { useProject } from '../project/project-store.ts';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';

const props = defineProps<{ sequence: SequenceSpec }>();
const emit = defineEmits<{ commit: [start: SequenceSpec['start']] }>();
const project = useProject();

/** No sequence has an empty name. */
const usual = computed(() => {
  const title = project.scene.start === 'settled' ? 'The settled cloth' : 'The rest shape';
  return [['', title] as readonly [string, string]];
});
/** Without those that would make a circle. */
const sources = computed(() => {
  const sourcesOf = sourceFinder(project.scene.sequences);
  return project.scene.sequences.filter((other) =>
    [other, ...sourcesOf(other)].every(({ name }) => name !== props.sequence.name),
  );
});
const groups = computed(() =>
  sources.value.length > 0
    ? { 'A frame of': sources.value.map(({ name }) => [name, name] as const) }
    : undefined,
);
const lastFrame = computed(
  () =>
    (sources.value.find(({ name }) => name === props.sequence.start?.sequence)?.frames ?? 1) - 1,
);
</script>

<template>
  <SelectField
    label="Starts from"
    hint="In a frame of another sequence, the cloth and the grasps begin as they are there"
    :value="sequence.start?.sequence ?? ''"
    :options="usual"
    :groups
    @commit="emit('commit', $event === '' ? undefined : { sequence: $event })"
  />
  <NumberField
    v-if="sequence.start"
    label="At frame"
    :value="sequence.start.frame ?? lastFrame"
    :limits="{ min: 0, max: lastFrame, integer: true }"
    @commit="emit('commit', { ...sequence.start, frame: $event })"
  />
</template>
