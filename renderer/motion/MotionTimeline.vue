<script setup lang="ts">
import { computed, shallowRef, useTemplateRef } from 'vue';
import { usePlayback } from '../playback/playback-store.ts';
import { useSequence } from '../playback/sequence-store.ts';
import TransportBar from '../playback/TransportBar.vue';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import DockPanel from '../ui/DockPanel.vue';
import EmptyHint from '../ui/EmptyHint.vue';
import { formatNumber } from '../ui/format.ts';
import { followDrag } from '../ui/pointer-drag.ts';
import { useKeying } from './keying-store.ts';
import { frameOfKey, moveKeys } from './motion-edits.ts';

const MOST_TICKS = 10;

const [project, selection, playback] = [useProject(), useSelection(), usePlayback()];
const [sequence, keying] = [useSequence(), useKeying()];
const ruler = useTemplateRef<HTMLElement>('ruler');
const dragged = shallowRef<{ grasp: number; from: number; to: number }>();

const percent = (frame: number): string => `${(100 * frame) / Math.max(1, playback.lastFrame)}%`;

const ticks = computed(() => {
  const seconds = Math.max(1, playback.lastFrame) / playback.frameRate;
  const decade = 10 ** Math.floor(Math.log10(seconds / MOST_TICKS));
  const gap = decade * ([1, 2, 5].find((each) => seconds / (each * decade) <= MOST_TICKS) ?? 10);
  return Array.from({ length: Math.ceil(0.97 * (seconds / gap)) }, (_, at) => at * gap);
});
const lanes = computed(() =>
  project.scene.grasps.map(({ name }) => ({
    name,
    frames: (keying.keys ?? [])
      .filter(({ grasp }) => grasp === name)
      .map((key) => frameOfKey(key, playback.frameRate))
      .filter((frame) => frame <= playback.lastFrame),
  })),
);

function frameUnder({ clientX }: PointerEvent): number {
  const { left = 0, width = 1 } = ruler.value?.getBoundingClientRect() ?? {};
  return Math.round(Math.max(0, Math.min(1, (clientX - left) / width)) * playback.lastFrame);
}

function scrub(press: PointerEvent): void {
  playback.isPlaying = false;
  playback.seek(frameUnder(press));
  followDrag(press, { move: (event) => playback.seek(frameUnder(event)) });
}

function selectKey(index: number, frame: number): void {
  selection.selectPart({ kind: 'grasp', index });
  playback.isPlaying = false;
  playback.seek(frame);
}

function dragKey(press: PointerEvent, grasp: number, from: number): void {
  selectKey(grasp, from);
  const { place } = keying;
  followDrag(press, {
    move: (event) => (dragged.value = { grasp, from, to: Math.max(1, frameUnder(event)) }),
    async end() {
      const to = dragged.value?.to;
      if (to !== undefined && (await project.edit(moveKeys(place, to)))) playback.seek(to);
      dragged.value = undefined;
    },
    cancel: () => (dragged.value = undefined),
  });
}

function shownFrame(grasp: number, frame: number): number {
  return dragged.value?.grasp === grasp && dragged.value.from === frame ? dragged.value.to : frame;
}
</script>

<template>
  <EmptyHint v-if="!selection.sequence" text="Add a sequence, and its timeline is shown here." />
  <DockPanel v-else>
    <template #header>
      <TransportBar />
      <span class="grow" />
      <span class="muted figures">
        {{ sequence.storedFrames }} of {{ selection.sequence.frames }} frames
        {{ sequence.isOutOfDate ? 'out of date' : 'simulated' }}
      </span>
    </template>
    <div class="timeline">
      <div class="names">
        <p v-for="{ name } in lanes" :key="name" class="clipped muted">{{ name }}</p>
      </div>
      <div ref="ruler" class="lanes" data-timeline @pointerdown.left="scrub">
        <span
          v-for="seconds in ticks"
          :key="seconds"
          class="tick muted"
          :style="{ left: percent(seconds * playback.frameRate) }"
        >
          {{ formatNumber(seconds) }} s
        </span>
        <span
          :class="['stored', { stale: sequence.isOutOfDate }]"
          :style="{ width: percent(Math.max(0, sequence.storedFrames - 1)) }"
        />
        <div
          v-for="({ name, frames }, grasp) in lanes"
          :key="name"
          :class="['lane', { selected: selection.graspIndex === grasp }]"
        >
          <button
            v-for="frame in frames"
            :key="frame"
            :class="['key', { current: frame === playback.frame }]"
            :style="{ left: percent(shownFrame(grasp, frame)) }"
            :aria-label="`Key of ${name} at frame ${frame}`"
            @pointerdown.left.stop="dragKey($event, grasp, frame)"
            @keydown.enter="selectKey(grasp, frame)"
          />
        </div>
        <span class="playhead" :style="{ left: percent(playback.frame) }" />
      </div>
    </div>
  </DockPanel>
</template>

<style scoped>
.timeline {
  display: grid;
  grid-template-columns: 96px minmax(0, 1fr);
  height: 100%;
  padding-right: 16px;
  overflow-y: auto;
  user-select: none;
}
.names,
.lanes {
  position: relative;
  padding-top: 28px;
}
.names p,
.lane {
  position: relative;
  height: 24px;
  padding: 0 12px;
  line-height: 24px;
}
.lanes {
  border-right: 1px solid var(--line);
  cursor: ew-resize;
  touch-action: none;
}
.lane {
  border-bottom: 1px solid var(--line);
}
.lane.selected {
  background: var(--selected);
}
.tick,
.playhead {
  position: absolute;
  inset-block: 0;
  pointer-events: none;
}
.tick {
  padding: 3px 5px;
  border-left: 1px solid var(--line);
  font-size: 11px;
  white-space: nowrap;
}
.playhead {
  margin-left: -1px;
  border-left: 2px solid var(--accent-text);
}
.stored {
  position: absolute;
  top: 23px;
  max-width: 100%;
  height: 4px;
  background: var(--good);
}
.stored.stale {
  background: var(--warning);
}
.key {
  position: absolute;
  top: 7px;
  z-index: 1;
  width: 10px;
  height: 10px;
  margin-left: -5px;
  rotate: 45deg;
  background: var(--grasp);
  cursor: grab;
}
.key.current {
  box-shadow: 0 0 0 1.5px var(--text);
}
</style>
