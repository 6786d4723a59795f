<script setup lang="ts">
import { computed } from 'vue';
import { Trash2 } from '@lucide/vue';
import { isAimed } from '../../core/scene/motions/picks.ts';
import { paceAndReach } from '../../core/scene/motions/variation.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import type { SceneEdit } from '../project/scene-edit.ts';
import { useSelection } from '../shell/selection-store.ts';
import AppButton from '../ui/AppButton.vue';
import NumberField from '../ui/NumberField.vue';
import PanelSection from '../ui/PanelSection.vue';
import SelectField from '../ui/SelectField.vue';
import SliderField from '../ui/SliderField.vue';
import FileMotionFields from './FileMotionFields.vue';
import GeneratorFields from './GeneratorFields.vue';
import KeyframeFields from './KeyframeFields.vue';
import { changeMotion, changeSequence } from './motion-edits.ts';
import { defaultMotion, kindOf, MOTION_KINDS } from './motion-kinds.ts';
import { SEED_LIMITS, unusedSeeds } from './variations.ts';

const props = defineProps<{ sequence: SequenceSpec }>();
const [project, selection, draft] = [useProject(), useSelection(), useDraft()];

const chosen = computed(() => kindOf(props.sequence.motion));
const kind = computed(() => MOTION_KINDS[chosen.value]);
const kinds = computed(() =>
  Object.entries(MOTION_KINDS)
    .filter(([id, { start }]) => start || id === chosen.value)
    .map(([id, { title }]) => [id, title] as const),
);

const changed = (changes: Partial<SequenceSpec>): SceneEdit =>
  changeSequence(selection.sequenceIndex, changes);
const varied = (seed: number, amount: number): SceneEdit =>
  changed({ variation: { seed, amount } });

const variedText = computed(() => {
  if (!props.sequence.variation) return undefined;
  const { pace, reach } = paceAndReach(props.sequence.variation);
  const [travel, swing] = [1 + reach, Math.abs(pace)].map((share) => Math.round(100 * share));
  return `As simulated, the grasps travel ${travel}% as far, at a pace that varies by ${swing}%. They also drift and turn.`;
});

function chooseKind(id: string): void {
  const [seed] = unusedSeeds(project.scene.sequences, 1);
  const motion = defaultMotion(id, Math.max(...project.current.mesh.bounds.size), seed);
  void project.edit(changed(isAimed(motion) ? { motion, variation: undefined } : { motion }));
}
</script>

<template>
  <PanelSection title="Motion">
    <SelectField label="Kind" :value="chosen" :options="kinds" @commit="chooseKind" />
    <KeyframeFields v-if="sequence.motion.kind === 'keyframes'" />
    <FileMotionFields
      v-else-if="sequence.motion.kind === 'file'"
      :motion="sequence.motion"
      @change="project.edit(changeMotion(selection.sequenceIndex, $event))"
    />
    <GeneratorFields
      v-else-if="kind.parameters"
      :motion="sequence.motion"
      :parameters="kind.parameters"
    />
    <p v-if="kind.summary" class="muted">{{ kind.summary }}</p>
  </PanelSection>
  <PanelSection v-if="sequence.variation" title="Variation">
    <template #actions>
      <AppButton
        label="Remove the variation"
        :icon="Trash2"
        look="icon"
        @click="project.edit(changed({ variation: undefined }))"
      />
    </template>
    <NumberField
      label="Variation seed"
      :value="sequence.variation.seed"
      :limits="SEED_LIMITS"
      @commit="project.edit(varied($event, sequence.variation.amount))"
    />
    <SliderField
      label="Variety"
      :value="sequence.variation.amount"
      :range="[0, 1]"
      :limits="{ min: 0, max: 1 }"
      @preview="draft.preview(varied(sequence.variation.seed, $event))"
      @commit="draft.commit(varied(sequence.variation.seed, $event))"
    />
    <p class="muted">{{ variedText }}</p>
  </PanelSection>
</template>
