<script setup lang="ts">
import { computed } from 'vue';
import NumberField from '../ui/NumberField.vue';
import SelectField from '../ui/SelectField.vue';

interface Axes {
  readonly scale: number;
  readonly up: 'y' | 'z';
}

const props = defineProps<
  Axes & {
    /** In the file's units. With it, the scale can be given as the size wanted. */
    longestSide?: number;
  }
>();
defineEmits<{ change: [changes: Partial<Axes>] }>();

const UNITS = [
  ['1', 'Metres'],
  ['0.01', 'Centimetres'],
  ['0.001', 'Millimetres'],
  ['0.0254', 'Inches'],
] as const;

const units = computed(() => {
  const scale = String(props.scale);
  return UNITS.some(([known]) => known === scale) ? UNITS : [...UNITS, [scale, 'Other'] as const];
});
</script>

<template>
  <SelectField
    label="File unit"
    :value="String(scale)"
    :options="units"
    @commit="$emit('change', { scale: Number($event) })"
  />
  <NumberField
    label="Scale"
    unit="m per unit"
    :value="scale"
    :limits="{ above: 0, max: 1e6 }"
    @commit="$emit('change', { scale: $event })"
  />
  <NumberField
    v-if="longestSide"
    label="Longest side"
    unit="m"
    :value="Number((longestSide * scale).toPrecision(4))"
    :limits="{ above: 0 }"
    @commit="$emit('change', { scale: $event / longestSide })"
  />
  <SelectField
    label="Up axis"
    :value="up"
    :options="[
      ['z', 'Z up'],
      ['y', 'Y up'],
    ]"
    @commit="$emit('change', { up: $event })"
  />
</template>
