<script setup lang="ts">
import type { Column } from '../../core/formats/table.ts';
import TextField from '../ui/TextField.vue';

const props = defineProps<{
  label: string;
  /** Null where the user has declined them. */
  columns: readonly Column[] | null;
  /** How many may be named. With 0, "none" may be typed. */
  counts: readonly number[];
  /** Shown for any other number. */
  advice: string;
}>();
const emit = defineEmits<{ commit: [columns: Column[]] }>();

const NONE = 'none';

function columnsIn(text: string): Column[] {
  if (text.toLowerCase() === NONE) return [];
  const names = text.split(/\s*,\s*/).filter(Boolean);
  return names.map((column) => (/^\d+$/.test(column) ? Number(column) : column));
}

function check(text: string): string | undefined {
  return props.counts.includes(columnsIn(text).length) ? undefined : props.advice;
}
</script>

<template>
  <TextField
    :label
    :value="columns?.join(', ') ?? NONE"
    :check
    @commit="emit('commit', columnsIn($event))"
  />
</template>
