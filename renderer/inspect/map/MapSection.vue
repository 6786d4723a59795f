<script setup lang="ts">
import { computed } from 'vue';
import { formatCount } from '../../ui/format.ts';
import PanelSection from '../../ui/PanelSection.vue';
import { useMap } from './map-store.ts';

const map = useMap();
const score = computed(() => map.drawn?.score);
</script>

<template>
  <PanelSection title="Latent space">
    <p class="muted">
      A t-SNE of simulated frames: near points have like latent vectors. Click one to see its shape.
    </p>
    <p v-if="map.drawn" class="muted">
      The map has {{ map.drawn.points.length }} of {{ formatCount(map.drawn.frameCount, 'frame') }}.
    </p>
  </PanelSection>
  <PanelSection v-if="map.drawn" title="Retrieval of direction">
    <template v-if="score">
      <table class="score-table" aria-label="Retrieval of direction">
        <thead>
          <tr class="muted">
            <td />
            <th>nDCG</th>
            <th>By chance</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="depth in ['atCutoff', 'whole'] as const" :key="depth">
            <th scope="row">
              {{ depth === 'whole' ? 'Whole ranking' : `Nearest ${score.cutoff}` }}
            </th>
            <td>{{ score[depth].ndcg.toFixed(3) }}</td>
            <td class="muted">{{ score[depth].chance.toFixed(3) }}</td>
          </tr>
        </tbody>
      </table>
      <p class="muted">
        It is 1 when a frame's nearest neighbours all move the same way.
        <template v-if="score.isHeldOut">
          {{ formatCount(score.queries, 'test frame') }} searched the map's training frames.
        </template>
        <template v-else>
          With no test frames to set against training frames,
          {{ formatCount(score.queries, 'frame') }} searched each other. Neighbours in time flatter
          that score.
        </template>
      </p>
    </template>
    <p v-else class="muted">
      There is nothing to score until the grasps move in two directions or more.
    </p>
  </PanelSection>
</template>
