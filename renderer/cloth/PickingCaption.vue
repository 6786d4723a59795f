<script setup lang="ts">
import CommandButton from '../commands/CommandButton.vue';
import { formatCount } from '../ui/format.ts';
import ViewportCaption from '../viewport/ViewportCaption.vue';
import { usePicking } from './picking-store.ts';

const HINTS = {
  click: ['Click a vertex to select it for a grasp.', 'Shift-click selects several.'],
  box: ['Drag a box around the vertices to select.', 'Shift adds, Ctrl takes out, Alt orbits.'],
  brush: ['Paint over the vertices to select.', 'Shift adds, Ctrl takes out, Alt orbits.'],
};

const picking = usePicking();
</script>

<template>
  <ViewportCaption v-if="picking.vertices.length === 0">
    {{ HINTS[picking.tool][0] }} <span class="muted">{{ HINTS[picking.tool][1] }}</span>
  </ViewportCaption>
  <ViewportCaption v-else class="row picked" @pointerdown.stop>
    {{ formatCount(picking.vertices.length, 'vertex', 'vertices') }} selected.
    <CommandButton command="edit.addGrasp" look="primary" />
    <CommandButton v-if="picking.grasp && picking.free.length > 0" command="edit.addToGrasp" />
    <CommandButton v-if="picking.own.length > 0" command="edit.takeFromGrasp" />
  </ViewportCaption>
</template>

<style scoped>
.caption.picked {
  flex-wrap: wrap;
  pointer-events: auto;
}
.picked :deep(.primary) {
  height: 24px;
}
</style>
