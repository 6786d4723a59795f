<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { describeOutOfRange } from '../../../core/service/api/out-of-range.ts';
import { useProject } from '../../project/project-store.ts';
import ObstacleLayer from '../../viewport/ObstacleLayer.vue';
import { useSubject } from '../../viewport/subject.ts';
import ViewportCaption from '../../viewport/ViewportCaption.vue';
import DragHandle from '../DragHandle.vue';
import LearnedLayer from '../LearnedLayer.vue';
import { useLive } from './live-store.ts';

const [project, live] = [useProject(), useLive()];
useSubject({ moving: true });
</script>

<template>
  <LearnedLayer :frames="live.frames" :frame="live.frame" />
  <ObstacleLayer :frame="live.frame" />
  <svg class="overlay" role="group" aria-label="Handles">
    <DragHandle
      v-if="live.targets.length > 1"
      label="Move all grasps"
      text="all"
      hollow
      :at="live.center"
      @move="live.moveAll"
    />
    <DragHandle
      v-for="(at, index) in live.targets"
      :key="index"
      :label="`Move ${project.scene.grasps[index]?.name}`"
      :text="project.scene.grasps[index]?.name"
      :at
      @move="live.moveGrasp(index, $event)"
    />
  </svg>
  <ViewportCaption class="live-caption">
    <span v-if="live.recordedSeconds !== undefined" class="row figures">
      <span class="swatch recording" /> Recording: {{ live.recordedSeconds.toFixed(1) }} s
    </span>
    <span v-else-if="live.frames.length > 0">Drag a handle, and the learned cloth follows.</span>
    <span v-else>Loading the model…</span>
    <span v-if="live.outOfRange.length > 0" class="row warning" role="status">
      <TriangleAlert /> Do not trust this shape: {{ describeOutOfRange(live.outOfRange) }}.
    </span>
  </ViewportCaption>
</template>

<style scoped>
.live-caption {
  display: grid;
  gap: 2px;
}
.recording {
  border-radius: 50%;
  background: var(--danger);
}
.warning {
  color: var(--warning);
}
</style>
