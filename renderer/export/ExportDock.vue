<script setup lang="ts">
import { computed } from 'vue';
import { javascriptSnippet, onnxSnippet, pythonSnippet } from '../../core/export/snippets.ts';
import ErrorChart from '../inspect/ErrorChart.vue';
import { useSelection } from '../shell/selection-store.ts';
import CodeSnippet from './CodeSnippet.vue';
import { useExport } from './export-store.ts';

const [selection, form] = [useSelection(), useExport()];

/** Those that play the file which the step will write. A web page needs none. */
const snippets = computed(() => {
  const [{ run }, { kind, modelFormat, support }] = [selection, form];
  if (kind !== 'model' || !run?.model || !support || modelFormat === 'html') return [];
  if (modelFormat === 'onnx') {
    const code = onnxSnippet(run.name, support);
    return [{ language: 'Python', note: 'plays the ONNX file', code }];
  }
  const note = 'plays the Selvage model';
  return [
    { language: 'JavaScript', note, code: javascriptSnippet(run.name, support) },
    { language: 'Python', note, code: pythonSnippet(run.name, support) },
  ];
});
</script>

<template>
  <div v-if="snippets.length > 0" class="snippets">
    <CodeSnippet v-for="snippet in snippets" :key="snippet.language" v-bind="snippet" />
  </div>
  <ErrorChart v-else />
</template>

<style scoped>
.snippets {
  display: grid;
  grid: minmax(0, 1fr) / auto-flow minmax(0, 1fr);
  gap: 8px;
  height: 100%;
  padding: 8px;
}
</style>
