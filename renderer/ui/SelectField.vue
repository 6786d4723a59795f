<script setup lang="ts" generic="Value extends string">
import FieldRow from './FieldRow.vue';

const props = defineProps<{
  value: Value;
  label: string;
  hint?: string;
  options: readonly (readonly [value: Value, label: string])[];
  /** More options, under headings. */
  groups?: Record<string, readonly (readonly [value: Value, label: string])[]>;
}>();
const emit = defineEmits<{ commit: [value: Value] }>();

function choose(event: Event): void {
  const select = event.target as HTMLSelectElement;
  const chosen = select.value as Value;
  // The owner may decline the choice, so the control shows it only once it comes back.
  select.value = props.value;
  emit('commit', chosen);
}
</script>

<template>
  <FieldRow :label :hint>
    <select class="control" :aria-label="label" :value @change="choose">
      <option v-for="[option, text] in options" :key="option" :value="option">{{ text }}</option>
      <optgroup v-for="(members, heading) in groups" :key="heading" :label="heading">
        <option v-for="[option, text] in members" :key="option" :value="option">{{ text }}</option>
      </optgroup>
    </select>
  </FieldRow>
</template>

<style scoped>
select {
  padding-left: 3px;
  text-overflow: ellipsis;
}
</style>
