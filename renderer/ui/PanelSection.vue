<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue';
import { CollapsibleContent, CollapsibleRoot, CollapsibleTrigger } from 'reka-ui';

defineProps<{ title: string; closed?: boolean }>();
</script>

<template>
  <CollapsibleRoot v-slot="{ open }" as="section" class="panel-section" :default-open="!closed">
    <header class="row">
      <CollapsibleTrigger class="row grow title">
        <component :is="open ? ChevronDown : ChevronRight" class="muted" />
        <span class="clipped">{{ title }}</span>
      </CollapsibleTrigger>
      <slot name="actions" />
    </header>
    <CollapsibleContent>
      <div class="body"><slot /></div>
    </CollapsibleContent>
  </CollapsibleRoot>
</template>

<style scoped>
.panel-section {
  border-bottom: 1px solid var(--line);
}
header {
  height: 30px;
  padding: 0 6px;
  gap: 0;
}
.title {
  min-width: 0;
  height: 100%;
  gap: 4px;
  font-weight: 600;
}
.body {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--section-gap, 4px);
  padding: var(--section-padding, 0 10px 10px);
}
</style>
