<script setup lang="ts">
import { computed } from 'vue';
import { modalSeconds } from '../../core/learn/modal/duration.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { useFrameCost } from '../motion/preview/frame-cost.ts';
import { useProject } from '../project/project-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import { formatCount, formatDuration } from '../ui/format.ts';
import { useTrainingForm } from './training-form-store.ts';

const props = defineProps<{ timed: SequenceSpec }>();
const [project, form] = [useProject(), useTrainingForm()];
const frameSeconds = useFrameCost(props.timed);

const time = computed(() => {
  const secondsPerFrame = project.current.trainsWithPhysics ? frameSeconds.value : 0;
  if (secondsPerFrame === undefined) return 'Timing a few frames…';
  const training = project.scene.sequences.filter(({ role }) => role === 'train');
  const trainingFrames = training.reduce((sum, { frames }) => sum + frames, 0);
  const threads = navigator.hardwareConcurrency;
  const seconds = modalSeconds(form.settings, { trainingFrames, secondsPerFrame, threads });
  return `About ${formatDuration(seconds)} on ${formatCount(threads, 'core')}`;
});
</script>

<template>
  <FieldRow label="Time">{{ time }}</FieldRow>
</template>
