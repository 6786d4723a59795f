<script setup lang="ts">
import { ref, watch } from 'vue';
import FieldRow from './FieldRow.vue';

const props = defineProps<{
  value: string;
  label: string;
  /** Says what is wrong with a text, if anything is. */
  check?: (text: string) => string | undefined;
}>();
const emit = defineEmits<{ commit: [value: string] }>();

const draft = ref<string>();
const problem = ref<string>();

function revert(): void {
  draft.value = undefined;
  problem.value = undefined;
}

function commit(): void {
  const text = draft.value?.trim();
  if (text !== undefined && text !== props.value) {
    problem.value = text === '' ? 'This cannot be empty.' : props.check?.(text);
    if (problem.value !== undefined) return;
    emit('commit', text);
  }
  revert();
}

watch(() => props.value, revert);
</script>

<template>
  <FieldRow :label :problem>
    <input
      class="control"
      spellcheck="false"
      :aria-label="label"
      :aria-invalid="problem !== undefined"
      :value="draft ?? value"
      @input="draft = ($event.target as HTMLInputElement).value"
      @blur="commit"
      @keydown.enter="commit"
      @keydown.esc="revert"
    />
  </FieldRow>
</template>
