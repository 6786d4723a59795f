<script setup lang="ts">
import { computed, reactive } from 'vue';
import { MAX_SEQUENCES } from '../../core/scene/fields.ts';
import { useJobs } from '../jobs/jobs-store.ts';
import { usePlayback } from '../playback/playback-store.ts';
import { useProject } from '../project/project-store.ts';
import { useNotices } from '../shell/notices-store.ts';
import AppDialog from '../ui/AppDialog.vue';
import CheckField from '../ui/CheckField.vue';
import FieldRow from '../ui/FieldRow.vue';
import { formatCount } from '../ui/format.ts';
import NumberField from '../ui/NumberField.vue';
import WarningNote from '../ui/WarningNote.vue';
import DatasetActions from './DatasetActions.vue';
import { crumpledDataset } from './crumpled-dataset.ts';
import { addVariations, SEED_LIMITS } from './variations.ts';

const emit = defineEmits<{ close: [] }>();
const [project, jobs, playback, notices] = [useProject(), useJobs(), usePlayback(), useNotices()];
const plan = reactive({ heaps: 10, tests: 2, picks: 2, areChained: false, firstSeed: 1 });

const problem = computed(() => {
  const { obstacles, sequences } = project.scene;
  if (obstacles.length === 0) return 'Add a floor or a table in Cloth, for the cloth to lie on.';
  if (sequences.length + plan.heaps * (1 + plan.picks) > MAX_SEQUENCES)
    return `A project holds ${MAX_SEQUENCES} sequences at most.`;
  return plan.tests <= plan.heaps ? undefined : 'There are more tests than heaps.';
});
const made = computed(() => (problem.value ? [] : crumpledDataset(project.scene, plan)));
const frames = computed(() => made.value.reduce((sum, one) => sum + one.frames, 0));
const gripper = computed(() => project.scene.grasps.find(({ takes }) => takes === 'nearest'));

async function make(simulates: boolean): Promise<void> {
  const added = made.value;
  emit('close');
  if (!(await project.edit(addVariations(added)))) return;
  playback.showSequence(project.scene.sequences.length - added.length);
  if (!simulates) return;
  playback.followSimulation();
  const sequences = added.map(({ name }) => name);
  await notices.attempt(() => jobs.start({ kind: 'simulate', sequences }));
}
</script>

<template>
  <AppDialog title="Make a dataset of crumpled starts" @close="emit('close')">
    <p class="muted">
      A gripper lifts the cloth and drops it in a heap. Each pick then takes hold of that heap, and
      puts the cloth down at a random place.
    </p>
    <NumberField
      label="Heaps"
      :value="plan.heaps"
      :limits="{ min: 1, max: MAX_SEQUENCES, integer: true }"
      @commit="plan.heaps = $event"
    />
    <NumberField
      label="For testing"
      :value="plan.tests"
      :limits="{ min: 0, integer: true }"
      @commit="plan.tests = $event"
    />
    <NumberField
      label="Picks"
      unit="on each heap"
      :value="plan.picks"
      :limits="{ min: 0, max: MAX_SEQUENCES, integer: true }"
      @commit="plan.picks = $event"
    />
    <CheckField
      label="Each pick goes on from the one before"
      :value="plan.areChained"
      @commit="plan.areChained = $event"
    />
    <NumberField
      label="First seed"
      :value="plan.firstSeed"
      :limits="SEED_LIMITS"
      @commit="plan.firstSeed = $event"
    />
    <p v-if="problem" class="danger">{{ problem }}</p>
    <FieldRow v-else label="Size">
      {{ formatCount(made.length, 'sequence') }}, {{ formatCount(frames, 'frame') }}
    </FieldRow>
    <p v-if="gripper" class="muted">
      {{ gripper.name }} takes the cloth at random points. You can export these frames, but
      Selvage's own models cannot learn them.
    </p>
    <p v-else class="muted">
      {{ project.scene.grasps[0]?.name }} always takes its own vertices. For random points, let it
      take the nearest cloth, in Cloth.
    </p>
    <WarningNote
      v-if="!project.scene.selfCollision"
      text="Self-collision is off, so the layers of a heap will pass through each other."
    />
    <template #actions>
      <DatasetActions :problem @cancel="emit('close')" @make="make" />
    </template>
  </AppDialog>
</template>
