<script setup lang="ts">
import { javascriptSnippet, pythonSnippet } from '../../core/export/snippets.ts';
import ErrorChart from '../inspect/ErrorChart.vue';
import { useSelection } from '../shell/selection-store.ts';
import CodeSnippet from './CodeSnippet.vue';
import { useExport } from './export-store.ts';

const [selection, form] = [useSelection(), useExport()];
</script>

<template>
  <div v-if="form.kind === 'model' && selection.run?.model" class="snippets">
    <CodeSnippet
      language="JavaScript"
      note="plays the Selvage model"
      :code="javascriptSnippet(selection.run.name)"
    />
    <CodeSnippet
      language="Python"
      note="plays the ONNX file"
      :code="pythonSnippet(selection.run.name)"
    />
  </div>
  <ErrorChart v-else />
</template>

<style scoped>
.snippets {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 5fr) minmax(0, 6fr);
  gap: 8px;
  height: 100%;
  padding: 8px;
}
</style>
