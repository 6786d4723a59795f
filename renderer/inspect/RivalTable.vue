<script setup lang="ts">
import { computed } from 'vue';
import {
  type Comparison,
  type ComparisonRow,
  comparisonRows,
} from '../../core/metrics/comparison.ts';
import { scoreText } from '../../core/metrics/score-text.ts';

const HINTS: Record<ComparisonRow['key'], string> = {
  model: 'Whole sequences, predicted from their start',
  meanShape: 'The mean training shape, carried along by the grasps',
  replay: 'The training sequence whose grasps move most alike',
  coarse: 'The reference simulator on a coarser mesh',
  referenceSpread: 'The reference against itself at another tolerance. No model can expect less',
  reference: 'The strain and the folds that the model should have',
};

const props = defineProps<{ comparison: Comparison }>();

const rows = computed(() =>
  comparisonRows(props.comparison).map(
    ({ key, title, whole, settled, distance, strain, hingeAngle }) => ({
      key,
      title,
      cells: [whole, settled, distance, strain && 100 * strain, hingeAngle],
    }),
  ),
);
</script>

<template>
  <table class="score-table" aria-label="The model and its rivals">
    <thead class="muted">
      <tr>
        <td rowspan="2" />
        <th>Whole</th>
        <th colspan="4" class="group">After settling</th>
      </tr>
      <tr>
        <th class="first" title="The error in each coordinate">RMS<br />mm</th>
        <th title="The error in each coordinate">RMS<br />mm</th>
        <th title="The mean distance of a vertex from the reference">Mean<br />mm</th>
        <th title="The mean change in the length of an edge">Strain<br />%</th>
        <th title="The mean hinge angle">Folds<br />°</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ key, title, cells } in rows" :key :title="HINTS[key]" :class="key">
        <th scope="row">{{ title }}</th>
        <td v-for="(cell, at) in cells" :key="at">
          {{ cell === undefined ? '' : scoreText(cell) }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  margin-bottom: 4px;
  font-size: 11px;
}
.group {
  text-align: center;
}
.score-table tr > .first {
  text-align: right;
}
.model {
  font-weight: 600;
}
.referenceSpread,
.reference {
  color: var(--muted);
}
</style>
