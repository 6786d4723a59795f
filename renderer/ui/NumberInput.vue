<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { formatNumber } from './format.ts';
import { type NumberLimits, readTypedNumber } from './typed-number.ts';

const props = defineProps<{
  value: number | undefined;
  /** What it says while it has no value. */
  placeholder?: string;
  label: string;
  unit?: string;
  limits?: NumberLimits;
  digits?: number;
}>();
const emit = defineEmits<{ commit: [value: number] }>();
const problem = defineModel<string | undefined>('problem');

/** What is being typed. Without it, an update from the service would overwrite the typing. */
const draft = ref<string>();
const shown = computed(
  () =>
    draft.value ?? (props.value === undefined ? '' : formatNumber(props.value, props.digits ?? 6)),
);

function revert(): void {
  draft.value = undefined;
  problem.value = undefined;
}

function commit(): void {
  if (draft.value === undefined) return;
  if (draft.value === '' && props.value === undefined) return revert();
  const typed = readTypedNumber(draft.value, props.limits ?? {});
  if ('problem' in typed) {
    problem.value = typed.problem;
    return;
  }
  revert();
  if (typed.value !== props.value) emit('commit', typed.value);
}

watch(() => props.value, revert);
</script>

<template>
  <label class="control number" :aria-invalid="draft !== undefined && problem !== undefined">
    <input
      class="figures"
      inputmode="decimal"
      :aria-label="label"
      :value="shown"
      :placeholder
      @input="draft = ($event.target as HTMLInputElement).value"
      @blur="commit"
      @keydown.enter="commit"
      @keydown.esc="revert"
    />
    <span v-if="unit" class="muted">{{ unit }}</span>
  </label>
</template>

<style scoped>
.number {
  display: flex;
  align-items: center;
  gap: 4px;
  white-space: nowrap;
}
.number:focus-within {
  outline: 2px solid var(--accent-text);
  outline-offset: -1px;
}
input {
  width: 100%;
  min-width: 0;
  outline: none;
}
</style>
