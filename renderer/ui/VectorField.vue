<script setup lang="ts">
import { ref } from 'vue';
import type { Vector3 } from '../../core/linalg/vector3.ts';
import FieldRow from './FieldRow.vue';
import NumberInput from './NumberInput.vue';

const props = defineProps<{ value: Readonly<Vector3>; label: string; unit?: string }>();
const emit = defineEmits<{ commit: [value: Vector3] }>();

const problem = ref<string>();

function commit(axis: number, component: number): void {
  emit('commit', props.value.with(axis, component) as Vector3);
}
</script>

<template>
  <FieldRow :label="unit ? `${label}, ${unit}` : label" :problem>
    <NumberInput
      v-for="(name, axis) in ['x', 'y', 'z']"
      :key="name"
      v-model:problem="problem"
      class="component"
      :style="{ borderColor: `var(--axis-${name})` }"
      :label="`${label} ${name.toUpperCase()}`"
      :value="Number(value[axis].toFixed(3))"
      @commit="commit(axis, $event)"
    />
  </FieldRow>
</template>

<style scoped>
.component {
  padding: 0 2px 0 5px;
  border-left: 2px solid;
}
</style>
