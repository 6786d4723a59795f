<script setup lang="ts">
import type { FitReport, FittedParameter } from '../../core/fit/report.ts';
import { formatNumber } from '../ui/format.ts';
import WarningNote from '../ui/WarningNote.vue';

defineProps<{ report: FitReport }>();

/** `linearDrag` is "linear drag". */
function inWords(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

function spread({ to, deviation, isPrecise }: FittedParameter): string {
  return isPrecise && to > 0 ? `± ${Math.ceil((100 * deviation) / to)}%` : 'roughly';
}
</script>

<template>
  <table class="score-table" aria-label="What the fit found">
    <thead class="muted">
      <tr>
        <td />
        <th scope="col">Before</th>
        <th scope="col">After</th>
        <td />
      </tr>
    </thead>
    <tbody>
      <tr class="error">
        <th scope="row">Error</th>
        <td>{{ formatNumber(report.before) }}</td>
        <td>{{ formatNumber(report.after) }}</td>
        <td class="muted">mm</td>
      </tr>
      <tr v-for="parameter in report.fitted" :key="parameter.name">
        <th scope="row" class="parameter">{{ inWords(parameter.name) }}</th>
        <td>{{ formatNumber(parameter.from) }}</td>
        <td>{{ formatNumber(parameter.to) }}</td>
        <td class="muted">{{ spread(parameter) }}</td>
      </tr>
    </tbody>
  </table>
  <p class="muted">
    The error is that of the {{ report.isHeldOut ? 'held-out' : 'fitted' }} sequences. The
    observations do not determine these, so they are as they were:
    {{ report.undetermined.map(inWords).join(', ') }}.
    <template v-if="report.followed.length > 0">
      These kept their ratio to the warp's: {{ report.followed.map(inWords).join(', ') }}.
    </template>
  </p>
  <WarningNote v-for="doubt in report.doubts" :key="doubt" :text="doubt" />
</template>

<style scoped>
.error {
  font-weight: 600;
}
.parameter::first-letter {
  text-transform: uppercase;
}
</style>
