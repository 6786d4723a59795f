<script setup lang="ts">
import CommandButton from '../../commands/CommandButton.vue';
import DockPanel from '../../ui/DockPanel.vue';
import EmptyHint from '../../ui/EmptyHint.vue';
import ProgressBar from '../../ui/ProgressBar.vue';
import { MARKS } from './direction-marks.ts';
import { useMap } from './map-store.ts';
import MapPlot from './MapPlot.vue';

const map = useMap();
</script>

<template>
  <DockPanel>
    <template #header>
      <h2>Latent map</h2>
      <CommandButton command="model.previousPoint" look="icon" />
      <CommandButton command="model.nextPoint" look="icon" />
      <output class="grow clipped figures" aria-label="Chosen point">
        <template v-if="map.point">
          {{ map.point.sequence }}, frame {{ map.point.frame }}:
          {{ MARKS[map.point.direction].title }}
        </template>
      </output>
      <CommandButton v-if="map.drawn" command="model.redrawMap" look="icon" />
    </template>
    <MapPlot v-if="map.drawn" v-model="map.selected" :points="map.drawn.points" />
    <EmptyHint v-else-if="map.obstacle" :text="map.obstacle">
      <CommandButton command="view.motion" />
    </EmptyHint>
    <EmptyHint v-else-if="map.problem" role="alert" :text="`The map failed. ${map.problem}`">
      <CommandButton command="model.redrawMap" />
    </EmptyHint>
    <EmptyHint v-else :text="`${map.progress.doing}…`">
      <ProgressBar class="progress" label="Drawing the map" :share="map.progress.share" />
    </EmptyHint>
  </DockPanel>
</template>

<style scoped>
.progress {
  width: 220px;
}
</style>
