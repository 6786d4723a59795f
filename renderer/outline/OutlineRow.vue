<script setup lang="ts">
import { type Component, useTemplateRef, watchPostEffect } from 'vue';
import type { Mark } from './marks.ts';

const props = defineProps<{
  label: string;
  icon: Component;
  selected: boolean;
  detail?: string;
  mark?: Mark;
}>();

const row = useTemplateRef<HTMLElement>('row');
watchPostEffect(() => {
  if (props.selected) row.value?.scrollIntoView({ block: 'nearest' });
});
</script>

<template>
  <button ref="row" class="row outline-row" :aria-current="selected">
    <component :is="icon" class="muted" />
    <span class="grow clipped" :title="label">{{ label }}</span>
    <span v-if="detail" class="muted detail">{{ detail }}</span>
    <span
      v-if="mark"
      class="row detail figures"
      role="img"
      :aria-label="mark.meaning"
      :title="mark.meaning"
    >
      <component :is="mark.icon" v-if="mark.icon" :style="{ color: `var(--${mark.color})` }" />
      <template v-else>{{ mark.text }}</template>
    </span>
  </button>
</template>

<style scoped>
.outline-row {
  height: 24px;
  padding: 0 11px 0 24px;
  text-align: left;
}
.outline-row:hover {
  background: var(--field);
}
.outline-row[aria-current='true'] {
  background: var(--selected);
}
.detail {
  font-size: 11px;
  white-space: nowrap;
}
</style>
