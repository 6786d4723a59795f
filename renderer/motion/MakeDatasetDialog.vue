<script setup lang="ts">
import { computed, reactive } from 'vue';
import { MAX_SEQUENCES } from '../../core/scene/fields.ts';
import { isAimed } from '../../core/scene/motions/picks.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import CommandButton from '../commands/CommandButton.vue';
import { useJobs } from '../jobs/jobs-store.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useNotices } from '../shell/notices-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppDialog from '../ui/AppDialog.vue';
import FieldRow from '../ui/FieldRow.vue';
import { formatCount, formatDuration, formatNumber } from '../ui/format.ts';
import NumberField from '../ui/NumberField.vue';
import SliderField from '../ui/SliderField.vue';
import DatasetActions from './DatasetActions.vue';
import { useFrameCost } from './preview/frame-cost.ts';
import SceneWarnings from './SceneWarnings.vue';
import { addVariations, SEED_LIMITS, variationsOf } from './variations.ts';
import VariationsPicture from './VariationsPicture.vue';
import { useWarnings } from './warnings-store.ts';

const props = defineProps<{ source: SequenceSpec }>();
const emit = defineEmits<{ close: [] }>();
const [project, selection, jobs] = [useProject(), useSelection(), useJobs()];
const [playback, notices, warnings] = [usePlayback(), useNotices(), useWarnings()];

/** For the job's process and its threads. */
const STARTING_SECONDS = 1;

const room = MAX_SEQUENCES - project.scene.sequences.length + 1;
const plan = reactive({ count: 12, tests: 2, amount: 0.5, firstSeed: 1 });
// A variation never comes to rest, so it can cost far more than its source.
const frameSeconds = useFrameCost(variationsOf(project.scene.sequences, props.source, plan)[0]);

const problem = computed(() => {
  if (plan.count > room) return `A project holds ${MAX_SEQUENCES} sequences at most.`;
  return plan.tests < plan.count ? undefined : 'Leave at least one sequence to train on.';
});
const made = computed(() =>
  problem.value ? [] : variationsOf(project.scene.sequences, props.source, plan),
);
const split = computed(() => {
  const tests = [props.source, ...made.value].filter(({ role }) => role === 'test').length;
  return `${plan.count - tests} to train on, ${tests} to test`;
});

const toSimulate = computed(
  () => plan.count - (selection.sequenceState?.status === 'done' ? 1 : 0),
);
const frames = computed(() => toSimulate.value * props.source.frames);
const time = computed(() => {
  if (frameSeconds.value === undefined) return 'Timing a few frames…';
  const threads = Math.min(toSimulate.value, navigator.hardwareConcurrency);
  const rounds = Math.ceil(toSimulate.value / threads);
  const seconds = STARTING_SECONDS + rounds * props.source.frames * frameSeconds.value;
  return `About ${formatDuration(seconds)} on ${formatCount(threads, 'core')}`;
});
const disk = computed(() => {
  // A frame is stored as its positions and its residual, in float64.
  const megabytes = (frames.value * 8 * (3 * project.current.mesh.vertices + 1)) / 1e6;
  return megabytes < 1000
    ? `${formatNumber(megabytes, 2)} MB`
    : `${formatNumber(megabytes / 1000, 2)} GB`;
});

async function make(simulates: boolean): Promise<void> {
  const [added, { name }] = [made.value, props.source];
  emit('close');
  if (!(await project.edit(addVariations(added))) || !simulates) return;
  playback.followSimulation();
  const sequences = [name, ...added.map((sequence) => sequence.name)];
  await notices.attempt(() => jobs.start({ kind: 'simulate', sequences }));
}
</script>

<template>
  <AppDialog :title="`Make a dataset from ${source.name}`" @close="emit('close')">
    <VariationsPicture :source :variations="made" />
    <NumberField
      label="Sequences"
      unit="with this one"
      :value="plan.count"
      :limits="{ min: 2, max: MAX_SEQUENCES, integer: true }"
      @commit="plan.count = $event"
    />
    <NumberField
      label="For testing"
      :value="plan.tests"
      :limits="{ min: 0, integer: true }"
      @commit="plan.tests = $event"
    />
    <SliderField
      v-if="source.motion.kind !== 'random' && !isAimed(source.motion)"
      label="Variety"
      hint="How much the pace, the reach and the path differ"
      :value="plan.amount"
      :range="[0.05, 1]"
      :limits="{ above: 0, max: 1 }"
      @preview="plan.amount = $event"
      @commit="plan.amount = $event"
    />
    <NumberField
      label="First seed"
      :value="plan.firstSeed"
      :limits="SEED_LIMITS"
      @commit="plan.firstSeed = $event"
    />
    <p v-if="problem" class="danger">{{ problem }}</p>
    <template v-else>
      <FieldRow label="Split">{{ split }}</FieldRow>
      <FieldRow label="Time">{{ time }}</FieldRow>
      <FieldRow label="Disk">{{ disk }} for {{ formatCount(frames, 'frame') }}</FieldRow>
    </template>
    <SceneWarnings :warnings="warnings.ofSelected" />
    <CommandButton command="edit.makeCrumpledDataset" />
    <template #actions>
      <DatasetActions :problem @cancel="emit('close')" @make="make" />
    </template>
  </AppDialog>
</template>
