<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import type { Repair } from '../../core/mesh/imported-mesh.ts';
import FieldRow from '../ui/FieldRow.vue';

defineProps<{ repairs: readonly Repair[] }>();
/** The kind of repair whose places are shown. */
const shown = defineModel<string | undefined>();
</script>

<template>
  <FieldRow label="Repairs"
    ><span :class="{ muted: repairs.length > 0 }">{{
      repairs.length === 0 ? 'None needed' : 'Choose one to see where'
    }}</span></FieldRow
  >
  <ul v-if="repairs.length > 0">
    <li v-for="{ kind, message, places } in repairs" :key="kind">
      <button
        class="row"
        :disabled="places.length === 0"
        :aria-pressed="shown === kind"
        @click="shown = shown === kind ? undefined : kind"
      >
        <Crosshair :class="places.length === 0 ? 'muted' : 'danger'" />
        {{ message }}
      </button>
    </li>
  </ul>
</template>

<style scoped>
button {
  width: 100%;
  padding: 3px 6px;
  border-radius: var(--radius);
  text-align: left;
}
button:disabled {
  cursor: default;
}
button:enabled:hover {
  background: var(--hover);
}
button[aria-pressed='true'] {
  background: var(--selected);
}
</style>
