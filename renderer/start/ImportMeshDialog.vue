<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { upAxisOf } from '../../core/formats/gltf-files.ts';
import { boxAround, boxSides } from '../../core/linalg/box.ts';
import { positionOf } from '../../core/linalg/vector3.ts';
import { LIKELY_SIZE, likelyScale } from '../../core/mesh/likely-size.ts';
import { MAX_VERTICES } from '../../core/mesh/limits.ts';
import { toWorld } from '../../core/scene/axes.ts';
import FileAxes from '../cloth/FileAxes.vue';
import JoinFields from '../cloth/JoinFields.vue';
import MeshFacts from '../cloth/MeshFacts.vue';
import RepairList from '../cloth/RepairList.vue';
import { addTextureFiles } from '../cloth/texture-files.ts';
import { service } from '../project/service.ts';
import { describeError, useNotices } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';
import { formatCount } from '../ui/format.ts';
import NumberField from '../ui/NumberField.vue';
import WarningNote from '../ui/WarningNote.vue';
import WideDialog from '../ui/WideDialog.vue';
import MeshPicture from '../viewport/MeshPicture.vue';
import { type MeshChoice, meshQuery, type MeshReading, readMeshFile } from './mesh-reading.ts';
import PieceChoice from './PieceChoice.vue';

const props = defineProps<{ file: File; textureFiles: readonly File[]; whole: MeshReading }>();
const emit = defineEmits<{ close: [] }>();
const notices = useNotices();

const choice = shallowRef<MeshChoice>(props.whole.choice);
const reading = shallowRef(props.whole);
const report = computed(() => reading.value.report);
const longest = computed(() => Math.max(...report.value.bounds.size));
const axes = ref({
  scale: likelyScale(longest.value) ?? 1,
  up: upAxisOf(props.file.name),
});
const shownRepair = ref<string>();
const problem = ref<string>();
const isCreating = ref(false);

/** A file that came simplified is too fine to use whole, and its own pieces are not known. */
const mustSimplify = props.whole.choice.simplify !== undefined;

watch(choice, async (wanted) => {
  problem.value = undefined;
  try {
    const next = await readMeshFile(props.file, wanted);
    if (wanted === choice.value) reading.value = next;
  } catch (error) {
    if (wanted === choice.value) problem.value = describeError(error);
  }
});

const positions = computed(() => {
  const world = reading.value.mesh.positions.slice();
  for (let vertex = 0; vertex < world.length / 3; vertex++) {
    world.set(toWorld(positionOf(world, vertex), axes.value), 3 * vertex);
  }
  return world;
});
const metres = computed(() => boxSides(boxAround(positions.value)));
const marks = computed(() =>
  report.value.repairs
    .filter(({ kind }) =>
      shownRepair.value ? kind === shownRepair.value : kind !== 'other-pieces',
    )
    .flatMap(({ places }) => places.map((place) => toWorld(place, axes.value))),
);
const isOddSize = computed(() => {
  const size = longest.value * axes.value.scale;
  return size < LIKELY_SIZE.least || size > LIKELY_SIZE.most;
});
const obstacle = computed(() => {
  if (isCreating.value) return 'The project is being made.';
  return reading.value.choice === choice.value
    ? undefined
    : (problem.value ?? 'The mesh is being read.');
});

function choose(changes: MeshChoice): void {
  choice.value = { ...choice.value, ...changes };
}

// A copy for the back is never wanted as cloth.
if (report.value.advice.some(({ kind }) => kind === 'back-faces')) choose({ dropBackFaces: true });

/** A weld is in metres, so the mesh is read again when its unit changes. */
function changeAxes(changes: Partial<typeof axes.value>): void {
  axes.value = { ...axes.value, ...changes };
  if (choice.value.weld) choose({ scale: axes.value.scale });
}

async function create(): Promise<void> {
  isCreating.value = true;
  try {
    await service.upload(
      'createFromMesh',
      { ...meshQuery(props.file, choice.value), ...axes.value },
      props.file,
    );
    emit('close');
    await notices.attempt(() => addTextureFiles(props.textureFiles, props.file.name));
  } catch (error) {
    problem.value = describeError(error);
  }
  isCreating.value = false;
}
</script>

<template>
  <WideDialog :title="`Import ${file.name}`" @close="emit('close')">
    <template #preview>
      <MeshPicture
        label="The mesh as it will be imported"
        :positions
        :triangles="reading.mesh.triangles"
        :marks
      />
      <p class="muted">
        Drag to turn it. The size is width × depth × height. Choose the unit, or enter the real
        longest side.
      </p>
      <WarningNote
        v-if="isOddSize"
        text="That is an unusual size for a cloth. Check the unit, or enter its longest side."
      />
      <WarningNote
        v-if="report.simplifyTo && choice.simplify === undefined"
        :text="`${formatCount(report.vertices, 'vertex', 'vertices')} are slow to simulate and to learn.`"
      >
        <AppButton
          :label="`Simplify to about ${report.simplifyTo.toLocaleString('en')}`"
          @click="choose({ simplify: report.simplifyTo })"
        />
      </WarningNote>
      <WarningNote
        v-if="mustSimplify"
        :text="`The file has over ${MAX_VERTICES.toLocaleString('en')} vertices, so it must be simplified.`"
      />
    </template>
    <FileAxes v-bind="axes" :longest-side="longest" @change="changeAxes" />
    <template v-if="choice.simplify !== undefined">
      <NumberField
        label="Simplify to"
        unit="vertices"
        :value="choice.simplify"
        :limits="{ min: 4, max: MAX_VERTICES, integer: true }"
        @commit="choose({ simplify: $event })"
      />
      <AppButton
        v-if="!mustSimplify"
        label="Keep every vertex"
        @click="choose({ simplify: undefined })"
      />
    </template>
    <MeshFacts :report :metres />
    <PieceChoice
      v-if="whole.report.components > 1 && !mustSimplify"
      :pieces="whole.report.pieces"
      :total="whole.report.components"
      :model-value="choice.pieces && [...choice.pieces]"
      @update:model-value="choose({ pieces: $event })"
    />
    <JoinFields
      :options="choice"
      :scale="axes.scale"
      :advice="report.advice"
      @change="choose({ ...$event, scale: axes.scale })"
    />
    <RepairList v-model="shownRepair" :repairs="report.repairs" />
    <p v-if="problem" class="danger" role="alert">{{ problem }}</p>
    <template #actions>
      <AppButton label="Cancel" look="quiet" @click="emit('close')" />
      <AppButton label="Import" look="primary" :blocked-by="obstacle" @click="create" />
    </template>
  </WideDialog>
</template>
