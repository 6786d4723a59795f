<script setup lang="ts">
import { computed } from 'vue';
import { manoeuvreDefaults } from '../../core/scene/motions/manoeuvres.ts';
import { isAimed, pickDefaults } from '../../core/scene/motions/picks.ts';
import { RANDOM_AMPLITUDE_SHARE } from '../../core/scene/motions/random.ts';
import { motionContext } from '../../core/scene/motions/sample.ts';
import type { Motion } from '../../core/scene/schema.ts';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import type { SceneEdit } from '../project/scene-edit.ts';
import { useSelection } from '../shell/selection-store.ts';
import CheckField from '../ui/CheckField.vue';
import ChoiceButtons from '../ui/ChoiceButtons.vue';
import FieldRow from '../ui/FieldRow.vue';
import NumberField from '../ui/NumberField.vue';
import SliderField from '../ui/SliderField.vue';
import VectorField from '../ui/VectorField.vue';
import { changeMotion } from './motion-edits.ts';
import type { Parameter } from './motion-kinds.ts';
import MoversField from './MoversField.vue';
import { useTrack } from './track-store.ts';
import VariedValues from './VariedValues.vue';
import { SEED_LIMITS } from './variations.ts';

const props = defineProps<{ motion: Motion; parameters: readonly Parameter[] }>();
const [project, selection, draft] = [useProject(), useSelection(), useDraft()];
const shown = useTrack();

const AXIS_CHOICES = ['x', 'y', 'z'].map((axis) => [axis, axis.toUpperCase()] as const);

const fields = computed(() => {
  const size = Math.max(...project.current.mesh.bounds.size);
  const { motion } = props;
  const usual =
    'release' in motion && shown.cloth
      ? manoeuvreDefaults(motion.kind, motionContext({ name: '', frames: 1 }, shown.cloth))
      : isAimed(motion)
        ? pickDefaults(motion.kind, size)
        : { amplitude: RANDOM_AMPLITUDE_SHARE * size };
  const values: Record<string, unknown> = { ...usual, ...motion };
  return props.parameters.map(({ key, range, ...rest }) => {
    const [least, most] = range.map((end) =>
      rest.unit === 'm' ? Number((end * size).toPrecision(2)) : end,
    );
    return {
      key,
      slider: {
        ...rest,
        range: [least, most] as const,
        value: Number(Number(values[key] ?? 0).toPrecision(6)),
      },
    };
  });
});

const tuned = (key: string, value: unknown): SceneEdit =>
  changeMotion(selection.sequenceIndex, { [key]: value });
</script>

<template>
  <VariedValues v-if="'release' in motion && motion.variation > 0" :motion />
  <NumberField
    v-if="'seed' in motion && !('release' in motion && motion.variation === 0)"
    label="Seed"
    hint="Each seed gives another motion"
    :value="motion.seed"
    :limits="SEED_LIMITS"
    @commit="project.edit(tuned('seed', $event))"
  />
  <CheckField
    v-if="'release' in motion"
    label="Let go at the end"
    :value="motion.release"
    @commit="project.edit(tuned('release', $event))"
  />
  <MoversField
    v-else-if="!('seed' in motion)"
    :names="('grasps' in motion && motion.grasps) || []"
    @change="project.edit(tuned('grasps', $event.length > 0 ? $event : undefined))"
  />
  <template v-if="'axis' in motion">
    <FieldRow v-if="typeof motion.axis === 'string'" label="Axis">
      <ChoiceButtons
        class="grow"
        label="Axis"
        :value="motion.axis"
        :options="AXIS_CHOICES"
        @commit="project.edit(tuned('axis', $event))"
      />
    </FieldRow>
    <VectorField
      v-else
      label="Axis"
      :value="motion.axis"
      @commit="project.edit(tuned('axis', $event))"
    />
  </template>
  <SliderField
    v-for="{ key, slider } in fields"
    :key
    v-bind="slider"
    @preview="draft.preview(tuned(key, $event))"
    @commit="draft.commit(tuned(key, $event))"
  />
</template>
