<script setup lang="ts">
import { computed, defineAsyncComponent } from 'vue';
import CommandButton from '../commands/CommandButton.vue';
import { useSequence } from '../playback/sequence-store.ts';
import TransportBar from '../playback/TransportBar.vue';
import { useSelection } from '../shell/selection-store.ts';
import DockPanel from '../ui/DockPanel.vue';
import EmptyHint from '../ui/EmptyHint.vue';
import KeyLanes from './timeline/KeyLanes.vue';
import { useTimeline } from './timeline/timeline-store.ts';

const ScriptEditor = defineAsyncComponent(() => import('./script/ScriptEditor.vue'));

const [selection, sequence, timeline] = [useSelection(), useSequence(), useTimeline()];
const motion = computed(() => selection.sequence?.motion);
const origin = computed(() => {
  if (sequence.isOutOfDate) return 'out of date';
  return selection.sequence?.recording ? 'imported' : 'simulated';
});
</script>

<template>
  <EmptyHint v-if="!selection.sequence" text="Add a sequence, and its timeline is shown here." />
  <DockPanel v-else>
    <template #header>
      <TransportBar />
      <CommandButton command="play.loop" look="icon" :aria-pressed="timeline.loops" />
      <CommandButton command="edit.toggleGrip" look="icon" />
      <template v-if="motion?.kind === 'keyframes'">
        <CommandButton command="edit.copyKeys" look="icon" />
        <CommandButton command="edit.pasteKeys" look="icon" />
      </template>
      <span class="grow clipped muted figures progress">
        {{ sequence.storedFrames }} of {{ selection.sequence.frames }} frames
        {{ origin }}
      </span>
      <CommandButton command="view.zoomTimeOut" look="icon" />
      <CommandButton command="view.zoomTimeIn" look="icon" />
      <CommandButton command="view.wholeTime" look="icon" />
    </template>
    <div :class="['motion-dock', { 'with-script': motion?.kind === 'script' }]">
      <KeyLanes />
      <ScriptEditor
        v-if="motion?.kind === 'script'"
        :key="selection.sequence.name"
        :name="selection.sequence.name"
        :source="motion.source"
      />
    </div>
  </DockPanel>
</template>

<style scoped>
.progress {
  text-align: right;
}
.motion-dock {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  height: 100%;
}
.with-script {
  grid-template-rows: 30px minmax(0, 1fr);
}
</style>

<style>
/* The editor needs more room than the lanes. A height that the user has dragged still wins. */
main.workspace.motion > .dock:has(.with-script) {
  height: clamp(270px, 36vh, 420px);
}
</style>
