<script setup lang="ts">
import { History, Redo2, Undo2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import { useClothCommands } from '../cloth/cloth-commands.ts';
import { useCommands } from '../commands/registry.ts';
import { useExportCommands } from '../export/export-commands.ts';
import { useHealthChecks } from '../health/use-health-checks.ts';
import { useInspectCommands } from '../inspect/inspect-commands.ts';
import { useInspection } from '../inspect/inspection-store.ts';
import ViewportCapture from '../inspect/ViewportCapture.vue';
import { useMotionCommands } from '../motion/motion-commands.ts';
import { useObservationCommands } from '../observations/observation-commands.ts';
import OutlinePanel from '../outline/OutlinePanel.vue';
import { usePlaybackCommands } from '../playback/playback-commands.ts';
import HistoryDialog from '../project/HistoryDialog.vue';
import { useProject } from '../project/project-store.ts';
import { service } from '../project/service.ts';
import { useTrainingCommands } from '../training/training-commands.ts';
import ViewportPane from '../viewport/ViewportPane.vue';
import ResizableDock from './ResizableDock.vue';
import { type StepId, useSelection } from './selection-store.ts';
import { STEPS } from './steps.ts';

const [project, selection, inspection] = [useProject(), useSelection(), useInspection()];
const step = computed(() => STEPS[selection.step]);
const showsHistory = ref(false);

useCommands([
  { id: 'project.close', title: 'Close project', run: () => service.post('closeProject', {}) },
  {
    id: 'project.prune',
    title: 'Delete out-of-date frames',
    run: () => service.post('prune', {}),
  },
  {
    id: 'edit.undo',
    get title() {
      return `Undo ${project.current.undoLabel ?? ''}`.trim();
    },
    icon: Undo2,
    shortcut: 'Ctrl+Z',
    blockedBy: () => (project.current.undoLabel ? undefined : 'There is nothing to undo.'),
    run: project.undo,
  },
  {
    id: 'edit.redo',
    get title() {
      return `Redo ${project.current.redoLabel ?? ''}`.trim();
    },
    icon: Redo2,
    shortcut: 'Ctrl+Shift+Z',
    blockedBy: () => (project.current.redoLabel ? undefined : 'There is nothing to redo.'),
    run: project.redo,
  },
  { id: 'edit.history', title: 'History…', icon: History, run: () => (showsHistory.value = true) },
  ...Object.entries(STEPS).map(([id, { title }], at) => ({
    id: `view.${id}`,
    title: `Go to ${title}`,
    shortcut: String(at + 1),
    run: () => (selection.step = id as StepId),
  })),
]);
useClothCommands();
useMotionCommands();
useObservationCommands();
useTrainingCommands();
useInspectCommands();
useExportCommands();
usePlaybackCommands();
useHealthChecks();
</script>

<template>
  <main :class="['workspace', selection.step, { map: inspection.activeMode === 'map' }]">
    <OutlinePanel class="outline" />
    <ViewportPane class="viewport"><component :is="step.scene" /><ViewportCapture /></ViewportPane>
    <aside class="properties" aria-label="Properties"><component :is="step.panel" /></aside>
    <ResizableDock v-if="step.dock" class="dock">
      <component :is="step.dock" />
    </ResizableDock>
    <HistoryDialog v-if="showsHistory" @close="showsHistory = false" />
  </main>
</template>

<style scoped>
.workspace {
  display: grid;
  flex: 1;
  grid-template:
    'outline viewport properties' minmax(0, 1fr)
    'outline dock properties' auto
    / clamp(200px, 16vw, 260px) minmax(0, 1fr) clamp(290px, 21vw, 340px);
  min-height: 0;
  background: var(--panel);
}
.outline {
  grid-area: outline;
  border-right: 1px solid var(--line);
}
.viewport {
  grid-area: viewport;
}
.properties {
  grid-area: properties;
  min-height: 0;
  border-left: 1px solid var(--line);
}
.dock {
  grid-area: dock;
  height: clamp(170px, 25vh, 280px);
}
.motion .dock {
  height: 150px;
}
.export .dock {
  height: 300px;
}
.train .dock {
  height: 42vh;
}
.map .dock {
  height: 48vh;
}
</style>
