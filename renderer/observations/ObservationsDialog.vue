<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { splitMarkerTable } from '../../core/formats/marker-table.ts';
import { loadObservations } from '../../core/scene/observations/load.ts';
import { allMarkers, isStray } from '../../core/scene/observations/markers.ts';
import type { Observations } from '../../core/scene/observations/observations.ts';
import type { ObservationsSpec } from '../../core/scene/observations/specs.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import type { SceneWarning } from '../../core/scene/warnings.ts';
import type { RestMesh } from '../../core/service/api/binary.ts';
import SceneWarnings from '../motion/SceneWarnings.vue';
import TableFields from '../motion/TableFields.vue';
import { useSequence } from '../playback/sequence-store.ts';
import { useProject } from '../project/project-store.ts';
import { describeError, useNotices } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';
import TextField from '../ui/TextField.vue';
import WarningNote from '../ui/WarningNote.vue';
import WideDialog from '../ui/WideDialog.vue';
import DelayField from './DelayField.vue';
import { nearestPlaces, placeIn, placeText, UNUSED } from './marker-places.ts';
import { type ObservationsDraft, useObservations } from './observations-store.ts';
import ObservationsSummary from './ObservationsSummary.vue';

const props = defineProps<{ draft: ObservationsDraft; sequence: SequenceSpec; mesh: RestMesh }>();
const [project, notices, store] = [useProject(), useNotices(), useObservations()];
const stored = useSequence();
/** Null until it is simulated. */
const start = computed(() =>
  stored.awaitsStart ? null : (stored.startShape ?? props.mesh.positions),
);
const ADVICE = `Give a vertex, a rest position x, y, z, or "${UNUSED}".`;

const spec = shallowRef(props.draft.spec);
const table = splitMarkerTable(props.draft.bytes, spec.value.path);
const names = computed(() => {
  const markers = allMarkers(table.markers, props.draft.spec);
  const offered = markers.filter(({ name, columns }) => columns.length === 3 && !isStray(name));
  return [...new Set(offered.map(({ name }) => name))];
});

/** Read here as the service will read it, so that a file is mended before it is added. */
function read(given: ObservationsSpec, warnings: SceneWarning[] = []): Observations {
  const { mesh, sequence, draft } = props;
  const timing = {
    motion: sequence.motion,
    seconds: (sequence.frames - 1) / project.scene.frameRate,
    files: () => draft.motionBytes ?? new Uint8Array(),
  };
  const warn = (warning: SceneWarning): number => warnings.push(warning);
  const marked = { mesh, meshVertex: mesh.meshVertex };
  return loadObservations(given, table, marked, timing, warn, start.value);
}

const reading = computed(() => {
  const warnings: SceneWarning[] = [];
  try {
    return { observations: read(spec.value, warnings), warnings };
  } catch (error) {
    return { problem: describeError(error), warnings: [] };
  }
});
const matchProblem = shallowRef<string>();
const problem = computed(() => matchProblem.value ?? reading.value.problem);

function change(changes: Partial<ObservationsSpec>): void {
  matchProblem.value = undefined;
  spec.value = { ...spec.value, ...changes };
}

function place(name: string, text: string): void {
  change({ markers: { ...spec.value.markers, [name]: placeIn(text) ?? null } });
}

function matchNearest(): void {
  const positions = start.value ?? props.mesh.positions;
  try {
    change({
      markers: nearestPlaces(names.value, { ...props.mesh, positions }, (markers) =>
        read({ ...spec.value, markers, relative: false }),
      ),
    });
  } catch (error) {
    matchProblem.value = describeError(error);
  }
}
</script>

<template>
  <WideDialog :title="`Observations of ${sequence.name}`" @close="store.draft = undefined">
    <template #preview>
      <template v-if="names.length > 0">
        <p class="muted">The vertex that each marker is on:</p>
        <div class="places">
          <TextField
            v-for="name in names"
            :key="name"
            :label="name"
            :value="placeText(spec, name)"
            :check="(text) => (placeIn(text) === undefined ? ADVICE : undefined)"
            @commit="place(name, $event)"
          />
        </div>
        <AppButton
          label="Match to the nearest vertices"
          :blocked-by="start ? undefined : 'Simulate first, so that the start is known.'"
          @click="matchNearest"
        />
      </template>
      <ObservationsSummary v-if="reading.observations" :observations="reading.observations" />
      <WarningNote v-if="problem" :text="problem" />
      <SceneWarnings :warnings="reading.warnings" />
    </template>
    <TableFields :table="spec" @change="change" />
    <DelayField :delay="spec.delay" @commit="change({ delay: $event })" />
    <template #actions>
      <AppButton label="Cancel" look="quiet" @click="store.draft = undefined" />
      <AppButton
        :label="draft.isNew ? 'Attach' : 'Apply'"
        look="primary"
        :blocked-by="reading.problem"
        @click="notices.attempt(() => store.confirm({ ...draft, spec }))"
      />
    </template>
  </WideDialog>
</template>

<style scoped>
.places {
  display: grid;
  gap: 4px;
  max-height: 220px;
  overflow-y: auto;
}
</style>
