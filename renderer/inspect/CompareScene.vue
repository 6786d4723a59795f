<script setup lang="ts">
import { computed, ref, type ShallowRef } from 'vue';
import { closedAt } from '../../core/scene/grasps/grips.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useLatest } from '../playback/use-latest.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import ViewportCaption from '../viewport/ViewportCaption.vue';
import ClothPair from './ClothPair.vue';
import { isForce, useColoring } from '../coloring/coloring-store.ts';
import { useInspection } from './inspection-store.ts';
import { useModel } from './model-store.ts';
import PairCaption from './PairCaption.vue';

interface ShownFrame {
  readonly frame: number;
  readonly reference?: Float32Array;
  readonly learned?: Float32Array;
  /** What each is coloured by. */
  readonly referenceValues?: Float32Array;
  readonly learnedValues?: Float32Array;
}

const props = defineProps<{ frame: number; namesSequence?: boolean }>();
const [project, sequence, model] = [useProject(), useSequence(), useModel()];
const [selection, inspection, coloring] = [useSelection(), useInspection(), useColoring()];
const isBeside = computed(() => inspection.layout === 'beside' || selection.step !== 'inspect');

/** Counts the slices of a rollout that is still catching up with the playhead. */
const slices = ref(0);
const shown: ShallowRef<ShownFrame | undefined> = useLatest<ShownFrame>(
  () => [
    [model.rollout, props.frame, slices.value],
    [sequence.key, sequence.storedFrames, coloring.measure],
  ],
  async () => {
    const [{ rollout }, { measure }] = [model, coloring];
    if (!rollout) return { frame: props.frame, reference: await sequence.referenceAt(props.frame) };
    const wanted = Math.min(props.frame, (sequence.track?.frameCount ?? 0) - 1);
    const played = await rollout.towards(wanted, isForce(measure) ? 3 : 1);
    if (!played || rollout !== model.rollout) return shown.value;
    const { frames, shapes: learned } = played;
    const frame = frames[frames.length - 1];
    if (frame < wanted) slices.value++;

    const stored = await Promise.all(frames.map(sequence.referenceAt));
    const reference = stored.at(-1);
    const pair = { frame, learned: learned.at(-1), reference };
    if (measure !== coloring.measure) return pair;

    const references = reference && stored.map((each) => each ?? reference);
    const moment = { frame, closed: sequence.track && closedAt(sequence.track, frame) };
    const learnedValues = coloring.valuesOf(learned, references, moment);
    coloring.fitTo(learnedValues);
    const referenceValues =
      measure === 'error'
        ? undefined
        : references && coloring.valuesOf(references, references, moment);
    return { ...pair, learnedValues, referenceValues };
  },
);

const referenceLevels = computed(() => coloring.levelsOf(shown.value?.referenceValues));
const learnedLevels = computed(() => coloring.levelsOf(shown.value?.learnedValues));

const referenceLabel = computed(() => {
  const place = isBeside.value ? 'Left: reference' : 'See-through: reference';
  const name = coloring.measure ? place : 'Reference';
  if (!shown.value?.reference) return `${name} (not simulated)`;
  return sequence.isOutOfDate ? `${name} (out of date)` : name;
});
const learnedLabel = computed(() =>
  coloring.measure ? `${isBeside.value ? 'Right' : 'Solid'}: learned` : 'Learned',
);
</script>

<template>
  <ClothPair
    :reference="shown?.reference ?? (shown?.learned ? undefined : project.mesh?.positions)"
    :learned="shown?.learned"
    :reference-levels
    :learned-levels
    :frame="shown?.frame ?? frame"
    :apart="isBeside && !model.obstacle"
  />
  <ViewportCaption v-if="model.obstacle">{{ model.obstacle }}</ViewportCaption>
  <PairCaption
    v-else-if="shown?.learned"
    :reference="shown.reference"
    :learned="shown.learned"
    :reference-label
    :learned-label
    :moment="`frame ${shown.frame}${namesSequence ? ` of ${selection.sequence?.name}` : ''}`"
    :colored="coloring.measure !== undefined"
  />
  <ViewportCaption v-else>Loading the model…</ViewportCaption>
</template>
