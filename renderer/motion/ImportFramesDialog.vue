<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import { readFrames } from '../../core/formats/frame-readers.ts';
import { resampleFrames, resamplingWarning } from '../../core/formats/frame-resampling.ts';
import { boxAround } from '../../core/linalg/box.ts';
import { loadRecording, recordingAxes } from '../../core/scene/recording.ts';
import type { RecordingSpec } from '../../core/scene/schema.ts';
import { changeSolver } from '../cloth/cloth-edits.ts';
import FileAxes from '../cloth/FileAxes.vue';
import { usePlayback } from '../playback/playback-store.ts';
import { nameClash, unusedName } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { describeError } from '../shell/notices-store.ts';
import AppButton from '../ui/AppButton.vue';
import FieldRow from '../ui/FieldRow.vue';
import { formatCount, formatNumber } from '../ui/format.ts';
import NumberField from '../ui/NumberField.vue';
import SliderField from '../ui/SliderField.vue';
import TextField from '../ui/TextField.vue';
import WarningNote from '../ui/WarningNote.vue';
import WideDialog from '../ui/WideDialog.vue';
import MeshPicture from '../viewport/MeshPicture.vue';
import MaterialChoice from './MaterialChoice.vue';
import RoleField from './RoleField.vue';

const props = defineProps<{ name: string; bytes: Uint8Array<ArrayBuffer> }>();
const emit = defineEmits<{ close: [] }>();
const [project, playback] = [useProject(), usePlayback()];

const { mesh: meshSpec, sequences } = project.scene;
const name = ref(unusedName(props.name.replace(/\.\w+$/, '').slice(0, 80), sequences));
const role = ref<'train' | 'test'>('train');
/** Only what the user changes, so that the rest goes on following the mesh. */
const axes = ref<Pick<RecordingSpec, 'scale' | 'up'>>({});
const options = shallowRef<Pick<RecordingSpec, 'array' | 'first' | 'sameMaterial'>>({
  first: 0,
  sameMaterial: false,
});
const wantedFrames = ref(Infinity);
const shownFrame = ref(0);

function attempt<Value>(read: () => Value): { value?: Value; problem?: string } {
  try {
    return { value: read() };
  } catch (error) {
    return { problem: describeError(error) };
  }
}

const samples = computed(
  () => attempt(() => readFrames(props.bytes, props.name, options.value.array)).value,
);
const typedSampling = ref<number>();
const framesPerSample = computed(() => typedSampling.value ?? samples.value?.framesPerSample);
const samplingWarning = computed(() => resamplingWarning(framesPerSample.value, props.name));
const file = computed(() =>
  attempt(() => samples.value && resampleFrames(samples.value, framesPerSample.value, props.name)),
);
const available = computed(() =>
  Math.max(1, (file.value.value?.frameCount ?? 0) - options.value.first),
);
const frames = computed(() => Math.min(wantedFrames.value, available.value));
const otherRate = computed(() => {
  const rate = Number(file.value.value?.frameRate?.toPrecision(4) ?? project.scene.frameRate);
  return rate === project.scene.frameRate ? undefined : rate;
});

/** Read here as the service will read it, so that it can be seen and mended before it is added. */
const reading = computed(() =>
  attempt(() => {
    const { mesh, scene } = project;
    if (!mesh) throw new Error('The mesh is still loading.');
    const spec = {
      path: props.name,
      framesPerSample: framesPerSample.value,
      ...options.value,
      ...axes.value,
    };
    const all = loadRecording(
      spec,
      frames.value,
      scene,
      { ...mesh, mesh, repairs: [] },
      () => props.bytes,
    );
    return { all, size: mesh.positions.length, triangles: mesh.triangles, room: boxAround(all) };
  }),
);
const picture = computed(() => {
  if (!reading.value.value) return undefined;
  const { all, size, triangles, room } = reading.value.value;
  const start = size * Math.min(shownFrame.value, frames.value - 1);
  return { positions: all.subarray(start, start + size), triangles, room };
});

async function add(): Promise<void> {
  const { bytes, name: fileName } = props;
  const query = {
    fileName,
    name: name.value,
    role: role.value,
    frames: frames.value,
    framesPerSample: framesPerSample.value,
    ...options.value,
    ...axes.value,
  };
  emit('close');
  const isAdded = await project.change(() => service.upload('importSequence', query, bytes));
  if (isAdded) playback.showSequence(project.scene.sequences.length - 1);
}
</script>

<template>
  <WideDialog :title="`Import frames from ${props.name}`" @close="emit('close')">
    <template #preview>
      <template v-if="picture">
        <MeshPicture label="A frame of the file, on this cloth" v-bind="picture" />
        <SliderField
          v-if="frames > 1"
          label="Show frame"
          :value="Math.min(shownFrame, frames - 1)"
          :range="[0, frames - 1]"
          :limits="{ min: 0, integer: true }"
          @preview="shownFrame = $event"
          @commit="shownFrame = $event"
        />
      </template>
      <template v-else>
        <p class="muted">
          The frames must be of this project's mesh, with its vertices in the same order.
        </p>
        <WarningNote :text="reading.problem ?? ''" />
        <AppButton
          v-if="otherRate"
          :label="`Set the project to ${formatNumber(otherRate, 4)} frames a second`"
          @click="project.edit(changeSolver({ frameRate: otherRate }))"
        />
      </template>
    </template>
    <FieldRow v-if="file.value" label="File">
      {{ formatCount(file.value.frameCount, 'frame') }} of
      {{ formatCount(file.value.vertexCount, 'vertex', 'vertices') }}
    </FieldRow>
    <TextField
      label="Name"
      :value="name"
      :check="(typed) => nameClash(typed, sequences)"
      @commit="name = $event"
    />
    <RoleField :role @commit="role = $event" />
    <TextField
      v-if="/\.npz$/i.test(props.name)"
      label="Array"
      :value="options.array ?? ''"
      @commit="options = { ...options, array: $event }"
    />
    <NumberField
      v-if="framesPerSample"
      label="Sample step"
      unit="frames"
      hint="The frames from one sample of the file to the next. With 1, each sample is a frame"
      :value="framesPerSample"
      :limits="{ min: 0.001 }"
      @commit="typedSampling = $event"
    />
    <WarningNote v-if="samplingWarning" :text="samplingWarning" />
    <NumberField
      label="First frame"
      :value="options.first"
      :limits="{ min: 0, integer: true }"
      @commit="options = { ...options, first: $event }"
    />
    <NumberField
      label="Length"
      unit="frames"
      :value="frames"
      :limits="{ min: 1, max: available, integer: true }"
      @commit="wantedFrames = $event"
    />
    <NumberField
      label="Frame rate"
      unit="frames/s, for the whole project"
      hint="The frames are taken as they are, so this must be the rate that they were made at"
      :value="project.scene.frameRate"
      :limits="{ min: 1, max: 10_000 }"
      @commit="project.edit(changeSolver({ frameRate: $event }))"
    />
    <FileAxes v-bind="recordingAxes(axes, meshSpec)" @change="axes = { ...axes, ...$event }" />
    <MaterialChoice
      :is-same="options.sameMaterial"
      @commit="options = { ...options, sameMaterial: $event }"
    />
    <template #actions>
      <AppButton label="Cancel" look="quiet" @click="emit('close')" />
      <AppButton label="Import" look="primary" :blocked-by="reading.problem" @click="add" />
    </template>
  </WideDialog>
</template>
