<script setup lang="ts">
import { shallowRef, watch } from 'vue';
import { useProject } from '../project/project-store.ts';
import ClothLayer from '../viewport/ClothLayer.vue';
import { useColoring } from '../coloring/coloring-store.ts';
import type { Positions } from '../coloring/vertex-measures.ts';

/** The frames end with the one to draw, and `frame` places the obstacles. */
const props = defineProps<{ frames: readonly Positions[]; frame?: number }>();
const [project, coloring] = [useProject(), useColoring()];

const values = shallowRef<Float32Array>();
watch(
  [() => props.frames, () => coloring.measure],
  ([frames]) =>
    coloring.fitTo((values.value = coloring.valuesOf(frames, undefined, { frame: props.frame }))),
  { immediate: true },
);
</script>

<template>
  <ClothLayer
    v-if="project.mesh"
    :positions="frames.at(-1) ?? project.mesh.positions"
    :levels="coloring.levelsOf(values)"
    color="learned"
  />
</template>
