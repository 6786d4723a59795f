<script setup lang="ts">
import { computed } from 'vue';
import ClothPair from '../inspect/ClothPair.vue';
import CompareScene from '../inspect/CompareScene.vue';
import PairCaption from '../inspect/PairCaption.vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useLatest } from '../playback/use-latest.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useSelection } from '../shell/selection-store.ts';

const [selection, playback, jobs] = [useSelection(), usePlayback(), useJobs()];
const project = useProject();
const preview = computed(() => {
  const latest = jobs.ofRun(selection.run?.name)?.preview;
  // An edit since the training began may have taken the reference away.
  return project.current.sequences.some(({ name }) => name === latest?.sequence)
    ? latest
    : undefined;
});

const shown = useLatest(
  () => preview.value?.step,
  async () => {
    if (!preview.value) return undefined;
    const { step, sequence, frame } = preview.value;
    const [learned, reference] = await Promise.all([
      service.get('preview', {}),
      service.get('frames', { sequence, first: frame, count: 1 }),
    ]).then((replies) => replies.map((bytes) => new Float32Array(bytes)));
    const moment = `held-out frame ${frame} of ${sequence}`;
    return learned.length === reference.length ? { step, moment, learned, reference } : undefined;
  },
);
</script>

<template>
  <template v-if="shown">
    <ClothPair :reference="shown.reference" :learned="shown.learned" apart />
    <PairCaption
      :reference="shown.reference"
      :learned="shown.learned"
      reference-label="Reference"
      :learned-label="`Model at step ${shown.step}`"
      :moment="shown.moment"
    />
  </template>
  <CompareScene v-else :frame="playback.lastFrame >> 1" names-sequence />
</template>
