<script setup lang="ts">
import { computed, watch } from 'vue';
import { usePlayback } from '../../playback/playback-store.ts';
import { useSequence } from '../../playback/sequence-store.ts';
import { useLatest } from '../../playback/use-latest.ts';
import { useProject } from '../../project/project-store.ts';
import { useSelection } from '../../shell/selection-store.ts';
import ClothPair from '../ClothPair.vue';
import { useColoring } from '../../coloring/coloring-store.ts';
import { useInspection } from '../inspection-store.ts';
import PairCaption from '../PairCaption.vue';
import { useMap } from './map-store.ts';

const [project, selection, inspection] = [useProject(), useSelection(), useInspection()];
const [map, playback, sequence, coloring] = [useMap(), usePlayback(), useSequence(), useColoring()];
const isBeside = computed(() => inspection.layout === 'beside');

// The point is the playhead, so Compare goes on from it.
watch(
  () => map.point,
  (point) => {
    if (!point) return;
    selection.selectSequence(
      project.scene.sequences.findIndex(({ name }) => name === point.sequence),
    );
    playback.seek(point.frame);
  },
  { immediate: true, flush: 'sync' },
);
useLatest(
  () => map.point,
  async () => {
    const { point, selected } = map;
    const reference = point && (await sequence.referenceAt(point.frame));
    // A view would be sent with the whole chunk of frames behind it.
    if (reference && point === map.point)
      map.decode({ point: selected, reference: reference.slice() });
  },
);

const shown = computed(() => {
  const { decoded, drawn } = map;
  return decoded && drawn && { ...decoded, ...drawn.points[decoded.point] };
});
const values = computed(() => {
  if (!shown.value) return {};
  const { learned, reference } = shown.value;
  return {
    learned: coloring.valuesOf([learned], [reference]),
    reference: coloring.valuesOf([reference]),
  };
});
watch(values, ({ learned }) => coloring.fitTo(learned), { immediate: true });
</script>

<template>
  <ClothPair
    :reference="shown?.reference ?? project.mesh?.positions"
    :learned="shown?.learned"
    :reference-levels="coloring.levelsOf(values.reference)"
    :learned-levels="coloring.levelsOf(values.learned)"
    :frame="shown?.frame"
    :apart="isBeside && shown !== undefined"
  />
  <PairCaption
    v-if="shown"
    :reference="shown.reference"
    :learned="shown.learned"
    :reference-label="`${isBeside ? 'Left' : 'See-through'}: reference`"
    :learned-label="`${isBeside ? 'Right' : 'Solid'}: decoded`"
    :moment="`frame ${shown.frame} of ${shown.sequence}`"
    :colored="coloring.measure !== undefined"
  />
</template>
