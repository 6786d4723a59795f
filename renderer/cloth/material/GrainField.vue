<script setup lang="ts">
import { computed, onUnmounted, ref, watchEffect } from 'vue';
import { positionOf, toMillimetre } from '../../../core/linalg/vector3.ts';
import type { MaterialSpec } from '../../../core/materials/specs.ts';
import { useProject } from '../../project/project-store.ts';
import SelectField from '../../ui/SelectField.vue';
import VectorField from '../../ui/VectorField.vue';
import { changeMaterial } from '../cloth-edits.ts';
import { useGrain } from '../grain-store.ts';

const KINDS = [
  ['automatic', 'Automatic'],
  ['uv', 'Along V of the UVs'],
  ['direction', 'Along a direction'],
] as const;

const [project, marks] = [useProject(), useGrain()];
const grain = computed(() => project.scene.material.grain);
const [hasFocus, hasPointer] = [ref(false), ref(false)];
watchEffect(() => (marks.isShown = hasFocus.value || hasPointer.value));
onUnmounted(() => (marks.isShown = false));

function change(next: MaterialSpec['grain']): void {
  void project.edit(changeMaterial((spec) => ({ ...spec, grain: next })));
}

function choose(kind: (typeof KINDS)[number][0]): void {
  // The present direction is sure to lie along the cloth.
  if (kind === 'direction') change(toMillimetre(positionOf(marks.warp ?? [0, 1, 0], 0)));
  else change(kind === 'uv' ? kind : undefined);
}
</script>

<template>
  <div
    class="grain-field"
    @focusin="hasFocus = true"
    @focusout="hasFocus = false"
    @pointerenter="hasPointer = true"
    @pointerleave="hasPointer = false"
  >
    <SelectField
      label="Grain"
      hint="Which way the warp runs. Automatic follows the UVs if there are any"
      :value="Array.isArray(grain) ? 'direction' : (grain ?? 'automatic')"
      :options="KINDS"
      @commit="choose"
    />
    <VectorField v-if="Array.isArray(grain)" label="Warp" :value="grain" @commit="change" />
  </div>
</template>

<style scoped>
.grain-field {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: inherit;
}
</style>
