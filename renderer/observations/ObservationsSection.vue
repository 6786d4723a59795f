<script setup lang="ts">
import { computed } from 'vue';
import { byAxis, type Vector3 } from '../../core/linalg/vector3.ts';
import { noiseOf, type ObservationsSpec } from '../../core/scene/observations/specs.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import CommandButton from '../commands/CommandButton.vue';
import { useProject } from '../project/project-store.ts';
import FieldRow from '../ui/FieldRow.vue';
import PanelSection from '../ui/PanelSection.vue';
import VectorField from '../ui/VectorField.vue';
import DelayField from './DelayField.vue';
import { useObservations } from './observations-store.ts';
import ObservationsDialog from './ObservationsDialog.vue';
import ObservationsSummary from './ObservationsSummary.vue';

const props = defineProps<{ sequence: SequenceSpec }>();
const [project, store] = [useProject(), useObservations()];
const spec = computed(() => props.sequence.observations);

function change(changes: Partial<ObservationsSpec>): void {
  if (spec.value) void store.save('change observations', { ...spec.value, ...changes });
}

function scaled(noise: Vector3, factor: number): Vector3 {
  return byAxis((axis) => Number((noise[axis] * factor).toPrecision(6)));
}
</script>

<template>
  <ObservationsDialog
    v-if="store.draft && project.mesh"
    :draft="store.draft"
    :sequence
    :mesh="project.mesh"
  />
  <PanelSection title="Observations">
    <template v-if="spec" #actions>
      <CommandButton command="edit.observations" look="icon" />
      <CommandButton command="edit.removeObservations" look="icon" />
    </template>
    <template v-if="spec">
      <FieldRow label="File">{{ spec.path }}</FieldRow>
      <DelayField :delay="spec.delay" @commit="change({ delay: $event })" />
      <VectorField
        label="Noise"
        unit="mm"
        :value="scaled(noiseOf(spec), 1000)"
        @commit="change({ noise: scaled($event, 0.001) })"
      />
      <ObservationsSummary v-if="store.loaded" :observations="store.loaded" />
    </template>
    <template v-else>
      <p class="muted">Markers that were tracked on the real cloth, to fit the material to.</p>
      <CommandButton command="project.attachObservations" />
    </template>
  </PanelSection>
</template>
