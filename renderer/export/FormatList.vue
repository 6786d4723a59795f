<script setup lang="ts" generic="Id extends string">
import { useId } from 'vue';
import type { ExportFormat } from '../../core/export/formats.ts';
import type { FormatSupport } from '../../core/export/model-support.ts';
import PanelSection from '../ui/PanelSection.vue';
import WarningNote from '../ui/WarningNote.vue';

defineProps<{
  title: string;
  formats: readonly (ExportFormat & { readonly id: Id })[];
  support?: Readonly<Record<Id, FormatSupport>>;
}>();
const chosen = defineModel<Id>({ required: true });
const group = useId();
</script>

<template>
  <PanelSection :title>
    <div role="radiogroup" :aria-label="title">
      <label v-for="{ id, name, extension, purpose } in formats" :key="id">
        <input
          v-model="chosen"
          type="radio"
          :name="group"
          :value="id"
          :disabled="!!support?.[id].refusal"
        />
        <span>{{ name }}</span>
        <span class="muted">{{ extension }}</span>
        <span v-if="id === chosen || formats.length < 4" class="muted purpose">{{
          support?.[id].refusal ?? purpose
        }}</span>
      </label>
    </div>
    <WarningNote v-if="support?.[chosen].warning" :text="support[chosen].warning ?? ''" />
    <slot />
  </PanelSection>
</template>

<style scoped>
label {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr) auto;
  align-items: center;
  gap: 0 8px;
  padding: 4px 8px;
  border-radius: var(--radius);
  cursor: pointer;
}
label:hover {
  background: var(--field);
}
label:has(:checked) {
  background: var(--selected);
}
label:has(:disabled) {
  background: none;
  cursor: not-allowed;
}
input {
  margin: 0;
  accent-color: var(--accent-text);
}
.purpose {
  grid-column: 2 / -1;
  font-size: 11px;
}
</style>
