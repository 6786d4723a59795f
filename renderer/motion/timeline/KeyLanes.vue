<script setup lang="ts">
import { computed, ref, shallowRef, useTemplateRef } from 'vue';
import { usePlayback } from '../../playback/playback-store.ts';
import { useDraft } from '../../project/draft-store.ts';
import { useProject } from '../../project/project-store.ts';
import type { SceneEdit } from '../../project/scene-edit.ts';
import { useSelection } from '../../shell/selection-store.ts';
import { followDrag } from '../../ui/pointer-drag.ts';
import { includesPlace, type KeyPlace, placeOf, replaceKeys, shiftedKeys } from '../key-edits.ts';
import { useKeying } from '../keying-store.ts';
import { useTrack } from '../track-store.ts';
import OffsetCurves from './OffsetCurves.vue';
import OpenSpans from './OpenSpans.vue';
import { useTimeline } from './timeline-store.ts';
import TimeRuler from './TimeRuler.vue';

/** As in the styles below. */
const [RULER_PIXELS, LANE_PIXELS] = [28, 24];

const [project, selection, playback, draft] = [
  useProject(),
  useSelection(),
  usePlayback(),
  useDraft(),
];
const [keying, timeline, shown] = [useKeying(), useTimeline(), useTrack()];
const area = useTemplateRef<HTMLElement>('area');
/** Frames by which the chosen keys are being dragged. */
const dragged = ref(0);
const band = shallowRef<Record<'left' | 'top' | 'width' | 'height', string>>();

const lanes = computed(() => {
  const motion = shown.sequence?.motion;
  // A script's editor takes the room.
  if (motion?.kind === 'script') return [];
  const chosen = keying.chosenKeys.map(({ grasp, frame }) => ({
    grasp,
    frame: frame + dragged.value,
  }));
  const keys = (motion?.kind === 'keyframes' ? motion.keys : [])
    .map((key) => ({ ...placeOf(key, playback.frameRate), easing: key.easing }))
    .filter(({ frame }) => Math.abs(timeline.shareOf(frame) - 0.5) <= 0.5)
    .map((key) => ({ ...key, isChosen: includesPlace(chosen, key) }));
  return project.scene.grasps.map(({ name }) => ({
    name,
    keys: keys.filter(({ grasp }) => grasp === name),
  }));
});

function pointOf({ clientX, clientY }: MouseEvent): { share: number; y: number } {
  const { left = 0, top = 0, width = 1 } = area.value?.getBoundingClientRect() ?? {};
  return { share: Math.max(0, Math.min(1, (clientX - left) / width)), y: clientY - top };
}

const frameUnder = (event: MouseEvent): number => timeline.frameAt(pointOf(event).share);

function seek(frame: number): void {
  playback.isPlaying = false;
  playback.seek(frame);
}

function scrub(press: PointerEvent): void {
  keying.chosenKeys = [];
  seek(frameUnder(press));
  followDrag(press, { move: (event) => seek(frameUnder(event)) });
}

function selectBox(press: PointerEvent): void {
  const from = pointOf(press);
  followDrag(press, {
    move(event) {
      const to = pointOf(event);
      const [left, right] = [Math.min(from.share, to.share), Math.max(from.share, to.share)];
      const [top, bottom] = [Math.min(from.y, to.y), Math.max(from.y, to.y)];
      band.value = {
        left: `${100 * left}%`,
        width: `${100 * (right - left)}%`,
        top: `${top}px`,
        height: `${bottom - top}px`,
      };
      const laneAt = (y: number): number => Math.max(0, (y - RULER_PIXELS) / LANE_PIXELS);
      const keys = lanes.value
        .slice(Math.floor(laneAt(top)), Math.ceil(laneAt(bottom)))
        .flatMap((lane) => lane.keys);
      keying.chooseKeys(
        keys.filter(
          ({ frame }) => frame >= timeline.frameAt(left) && frame <= timeline.frameAt(right),
        ),
      );
    },
    end: () => (band.value = undefined),
    cancel: () => (band.value = undefined),
  });
}

function chooseKey(place: KeyPlace, joins: boolean): void {
  const others = keying.chosenKeys.filter((each) => !includesPlace([place], each));
  if (!joins) keying.chooseKeys([place]);
  else keying.chooseKeys(others.length < keying.chosenKeys.length ? others : [...others, place]);
  seek(place.frame);
}

/** Moves the chosen keys in time or, with Alt, copies of them. */
function dragKeys(press: PointerEvent, place: KeyPlace): void {
  if (press.shiftKey) return chooseKey(place, true);
  if (!includesPlace(keying.chosenKeys, place)) chooseKey(place, false);
  const keys = keying.keysAt(keying.chosenKeys);
  const places = keys.map((key) => placeOf(key, playback.frameRate));
  const frames = places.map(({ frame }) => frame);
  const [least, most] = [
    1 - Math.min(...frames),
    Math.max(0, playback.lastFrame - Math.max(...frames)),
  ];

  function editFor(event: PointerEvent): SceneEdit {
    dragged.value = Math.max(
      least,
      Math.min(most, Math.round(frameUnder(event) - frameUnder(press))),
    );
    return replaceKeys(event.altKey ? 'copy keys' : 'move keys', selection.sequenceIndex, {
      removed: event.altKey ? [] : places,
      added: shiftedKeys(keys, dragged.value, playback.frameRate),
    });
  }

  followDrag(press, {
    move: (event) => draft.preview(editFor(event)),
    end(event, moved) {
      if (!moved) return chooseKey(place, false);
      void draft.commit(editFor(event));
      keying.chooseKeys(
        places.map(({ grasp, frame }) => ({ grasp, frame: frame + dragged.value })),
      );
      seek(place.frame + dragged.value);
      dragged.value = 0;
    },
    cancel() {
      dragged.value = 0;
      draft.preview();
    },
  });
}

function wheel(event: WheelEvent): void {
  const { deltaX, deltaY, shiftKey } = event;
  if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) timeline.pan((deltaX || deltaY) / 800);
  else timeline.zoom(Math.exp(deltaY / 500), frameUnder(event));
}
</script>

<template>
  <div class="timeline">
    <div class="names">
      <button
        v-for="({ name }, index) in lanes"
        :key="name"
        class="clipped"
        :aria-label="`Lane of ${name}`"
        :aria-pressed="keying.chosenGrasps.includes(name)"
        @click="keying.chooseGrasp(index, $event.shiftKey)"
      >
        {{ name }}
      </button>
    </div>
    <div
      ref="area"
      class="lanes"
      data-timeline
      @pointerdown.left="$event.shiftKey ? selectBox($event) : scrub($event)"
      @wheel.prevent="wheel"
    >
      <TimeRuler />
      <div
        v-for="({ name, keys }, grasp) in lanes"
        :key="name"
        :class="['lane', { selected: keying.chosenGrasps.includes(name) }]"
      >
        <OpenSpans :grasp />
        <OffsetCurves :grasp />
        <button
          v-for="key in keys"
          :key="key.frame"
          :class="['key', key.easing]"
          :style="{ left: `${100 * timeline.shareOf(key.frame)}%` }"
          :aria-label="`Key of ${name} at frame ${key.frame}`"
          :aria-pressed="key.isChosen"
          @pointerdown.left.stop="dragKeys($event, key)"
          @keydown.enter="chooseKey(key, $event.shiftKey)"
        />
      </div>
      <span v-if="band" class="band" :style="band" />
    </div>
  </div>
</template>

<style scoped>
.timeline {
  display: grid;
  grid-template-columns: 96px minmax(0, 1fr);
  min-height: 0;
  padding-right: 16px;
  overflow: hidden auto;
  user-select: none;
}
.names,
.lanes {
  position: relative;
  padding-top: 28px;
}
.names button,
.lane {
  position: relative;
  display: block;
  width: 100%;
  height: 24px;
  padding: 0 12px;
  border-bottom: 1px solid var(--line);
  text-align: left;
}
.lanes {
  border-right: 1px solid var(--line);
  cursor: ew-resize;
  touch-action: none;
}
.lane.selected,
.names [aria-pressed='true'] {
  background: color-mix(in srgb, var(--selected) 70%, transparent);
}
.key {
  position: absolute;
  top: 6px;
  z-index: 2;
  width: 11px;
  height: 11px;
  margin-left: -5.5px;
  rotate: 45deg;
  background: var(--grasp);
  cursor: grab;
}
/* A key is round on the sides where its way is eased. */
.smooth {
  border-radius: 3px;
}
.ease-in {
  border-bottom-left-radius: 7px;
}
.ease-out {
  border-top-right-radius: 7px;
}
.key[aria-pressed='true'] {
  box-shadow:
    0 0 0 1px var(--panel),
    0 0 0 2.5px var(--text);
}
.band {
  position: absolute;
  border: 1px dashed var(--text);
}
</style>
