<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { type CameraSpec, MAX_CLOUD_POINTS, MAX_PIXELS_ALONG } from '../../core/scene/camera.ts';
import { nameClash } from '../project/names.ts';
import { useProject } from '../project/project-store.ts';
import AppButton from '../ui/AppButton.vue';
import NumberField from '../ui/NumberField.vue';
import TextField from '../ui/TextField.vue';
import VectorField from '../ui/VectorField.vue';
import { useViewport } from '../viewport/viewport-store.ts';
import { changeCamera, deleteCamera, placeOf } from './camera-edits.ts';

const props = defineProps<{ camera: CameraSpec }>();
const [project, viewport] = [useProject(), useViewport()];

function change(changes: Partial<CameraSpec>): void {
  void project.edit(changeCamera(props.camera.name, changes));
}
</script>

<template>
  <div class="camera" role="group" :aria-label="camera.name">
    <TextField
      label="Camera"
      :value="camera.name"
      :check="(name) => nameClash(name, project.scene.cameras ?? [])"
      @commit="change({ name: $event })"
    />
    <VectorField
      label="Stands at"
      unit="m"
      :value="camera.position"
      @commit="change({ position: $event })"
    />
    <VectorField
      label="Looks at"
      unit="m"
      :value="camera.target"
      @commit="change({ target: $event })"
    />
    <NumberField
      label="Field of view"
      unit="°"
      hint="From the top of the picture to the bottom"
      :value="camera.fieldOfView"
      :limits="{ min: 1, max: 170 }"
      @commit="change({ fieldOfView: $event })"
    />
    <NumberField
      v-for="(label, axis) in ['Picture width', 'Picture height']"
      :key="label"
      :label
      unit="pixels"
      :value="camera.resolution[axis]"
      :limits="{ min: 1, max: MAX_PIXELS_ALONG, integer: true }"
      @commit="change({ resolution: camera.resolution.with(axis, $event) as [number, number] })"
    />
    <NumberField
      label="Points"
      hint="So many of the pixels that show the cloth are kept in each frame"
      :value="camera.points"
      :limits="{ min: 1, max: MAX_CLOUD_POINTS, integer: true }"
      @commit="change({ points: $event })"
    />
    <NumberField
      label="Depth noise"
      unit="mm"
      hint="The standard deviation of a point along its ray"
      :value="1000 * camera.noise"
      :limits="{ min: 0, max: 1000 }"
      @commit="change({ noise: $event / 1000 })"
    />
    <NumberField
      label="Noise seed"
      :value="camera.seed"
      :limits="{ min: 0, integer: true }"
      @commit="change({ seed: $event })"
    />
    <div class="row">
      <AppButton
        class="grow"
        label="Move it to this view"
        @click="change(placeOf(viewport.view))"
      />
      <AppButton
        :label="`Delete ${camera.name}`"
        :icon="Trash2"
        look="icon"
        @click="project.edit(deleteCamera(camera.name))"
      />
    </div>
  </div>
</template>

<style scoped>
.camera {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: inherit;
  margin-bottom: 8px;
}
</style>
