<script setup lang="ts">
import { computed } from 'vue';
import type { StoredScores } from '../../core/learn/evaluation/evaluate.ts';
import { type PresetName, PRESETS } from '../../core/learn/settings.ts';
import { scoreText } from '../../core/metrics/score-text.ts';
import type { RunState } from '../../core/service/api/types.ts';
import { useSelection } from '../shell/selection-store.ts';
import { useTrainingDock } from './training-dock-store.ts';
import { differingKeys } from './twin.ts';

type Score = number | null | undefined;

const COLUMNS: readonly [string, (scores: StoredScores) => Score][] = [
  ['Embedding, mm', ({ embedding }) => embedding.rms],
  ['3 frames, mm', ({ shortRollout }) => shortRollout.rms],
  ['Settled, mm', (scores) => scores.verdict && scores.settled.rms],
  ['Rollout, mm', ({ longRollout }) => longRollout.rms],
  ['STED', ({ longRollout }) => longRollout.sted],
  ['Physics, N²', ({ longRollout }) => longRollout.phys],
];

const [selection, dock] = [useSelection(), useTrainingDock()];

const isOutOfDate = (run: RunState): boolean => run.outOfDate || !!run.model?.evaluationOutOfDate;

/** The preset, and what was changed from it. */
function recipeOf({ preset, settings }: RunState): string {
  const base = Object.hasOwn(PRESETS, preset) ? PRESETS[preset as PresetName].settings : settings;
  const changes = differingKeys(settings, base).map((key) => `${key} ${settings[key]}`);
  return [preset, ...changes].join(', ');
}

const scoresOf = ({ model }: RunState): Score[] =>
  COLUMNS.map(([, pick]) => model?.evaluation && pick(model.evaluation));

/** Of each column, among scores that were taken on the same data. */
const best = computed(() => {
  const rivals = dock.runs.filter(({ run }) => run.model?.evaluation && !isOutOfDate(run));
  if (rivals.length < 2) return [];
  return COLUMNS.map((_, at) =>
    Math.min(...rivals.map(({ run }) => scoresOf(run)[at] ?? Infinity)),
  );
});
</script>

<template>
  <table class="score-table" aria-label="Scores of the runs">
    <thead>
      <tr class="muted">
        <th>Model</th>
        <th class="recipe">Settings</th>
        <th v-for="[title] in COLUMNS" :key="title">{{ title }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ run, color } in dock.runs" :key="run.name">
        <th scope="row">
          <span class="row name">
            <input
              type="checkbox"
              :aria-label="`Draw ${run.name}`"
              :style="{ accentColor: `var(--${color})` }"
              :checked="!dock.hidden.has(run.name)"
              @change="dock.toggle(run.name)"
            />
            <button
              class="clipped"
              :aria-current="run === selection.run"
              @click="selection.selectRun(run.name)"
            >
              {{ run.name }}
            </button>
          </span>
        </th>
        <td class="recipe clipped muted" :title="recipeOf(run)">
          <span v-if="isOutOfDate(run)" class="stale">Out of date.</span> {{ recipeOf(run) }}
        </td>
        <td
          v-for="(score, at) in scoresOf(run)"
          :key="at"
          :class="{ best: score && score === best[at] }"
        >
          {{ scoreText(score) }}
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
}
.score-table tr > :not(:first-child) {
  padding-left: 14px;
}
.name {
  max-width: 180px;
}
input {
  flex: none;
  margin: 0;
}
[aria-current='true'] {
  color: var(--accent-text);
}
.recipe {
  width: 100%;
  min-width: 70px;
  max-width: 0;
  text-align: left;
}
.stale {
  color: var(--warning);
}
.score-table .best {
  color: var(--good);
  font-weight: 600;
}
</style>
