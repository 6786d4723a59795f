<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed } from 'vue';
import { MAX_CAMERAS } from '../../core/scene/camera.ts';
import { useProject } from '../project/project-store.ts';
import AppButton from '../ui/AppButton.vue';
import PanelSection from '../ui/PanelSection.vue';
import { useViewport } from '../viewport/viewport-store.ts';
import { addCamera } from './camera-edits.ts';
import CameraFields from './CameraFields.vue';

const [project, viewport] = [useProject(), useViewport()];
const cameras = computed(() => project.scene.cameras ?? []);
</script>

<template>
  <PanelSection title="Depth cameras" :closed="cameras.length === 0">
    <p class="muted">An .npz export holds the points that each camera sees of the cloth.</p>
    <CameraFields v-for="(camera, index) in cameras" :key="index" :camera />
    <AppButton
      label="Add a camera at this view"
      :icon="Plus"
      :blocked-by="
        cameras.length < MAX_CAMERAS ? undefined : `A scene has at most ${MAX_CAMERAS} cameras.`
      "
      @click="project.edit(addCamera(viewport.view))"
    />
  </PanelSection>
</template>
