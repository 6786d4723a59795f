<script setup lang="ts">
import { computed } from 'vue';
import CommandButton from '../../commands/CommandButton.vue';
import { useJobs } from '../../jobs/jobs-store.ts';
import { usePlayback } from '../../playback/playback-store.ts';
import { useProject } from '../../project/project-store.ts';
import { useNotices } from '../../shell/notices-store.ts';
import AppButton from '../../ui/AppButton.vue';
import { formatCount } from '../../ui/format.ts';
import PanelSection from '../../ui/PanelSection.vue';
import { useInspection } from '../inspection-store.ts';
import { useLive } from './live-store.ts';

const [project, playback, jobs, notices] = [useProject(), usePlayback(), useJobs(), useNotices()];
const [live, inspection] = [useLive(), useInspection()];
const saved = computed(() => project.scene.sequences.find(({ name }) => name === live.savedAs));

async function compare(): Promise<void> {
  if (!saved.value) return;
  const sequences = [saved.value.name];
  playback.showSequence(project.scene.sequences.indexOf(saved.value));
  inspection.mode = 'compare';
  await notices.attempt(() => jobs.start({ kind: 'simulate', sequences }));
}
</script>

<template>
  <PanelSection title="Live cloth">
    <p class="muted">
      Handles move in the plane of the screen: orbit to pull another way. A recording starts from
      rest, and becomes a sequence.
    </p>
    <div class="row">
      <CommandButton class="grow" command="model.record" />
      <CommandButton class="grow" command="model.resetLive" />
    </div>
    <template v-if="saved">
      <p role="status">Saved as {{ saved.name }}, {{ formatCount(saved.frames, 'frame') }}.</p>
      <AppButton label="Simulate it and compare" @click="compare" />
    </template>
  </PanelSection>
</template>
